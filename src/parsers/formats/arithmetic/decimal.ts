/** `coefficient` × 10 to the `exponent`. BigInt computes with these several times as fast as decimal.js does. */
export interface Decimal {
  readonly coefficient: bigint;
  readonly exponent: number;
}

/** The precision of IEEE 754 decimal128. Every operation rounds to it, half to even. */
export const DIGITS = 34;
/** No operand has more digits. More cannot show in a result, short of cancellation, and cost quadratic time. */
export const OPERAND_DIGITS = 100;
/** Where an addend is this many places below the other's last digit, only its sign can affect the rounding. */
const NEGLIGIBLE = DIGITS + 2;

const POWERS = Array.from({ length: 3 * OPERAND_DIGITS }, (_, exponent) => 10n ** BigInt(exponent));
const HALVES = POWERS.map((power) => power / 2n);
const [ABOVE, BELOW] = [POWERS[DIGITS], -POWERS[DIGITS]];

export const ZERO: Decimal = { coefficient: 0n, exponent: 0 };

export const isZero = ({ coefficient }: Decimal): boolean => coefficient === 0n;
export const negated = ({ coefficient, exponent }: Decimal): Decimal => ({ coefficient: -coefficient, exponent });

/** The exponent of the first digit, as scientific notation shows it. */
export const magnitudeOf = ({ coefficient, exponent }: Decimal): number => exponent + digitsIn(abs(coefficient)) - 1;

export function plus(a: Decimal, b: Decimal): Decimal {
  if (a.exponent < b.exponent) return plus(b, a);
  const gap = a.exponent - b.exponent;
  if (gap <= OPERAND_DIGITS + NEGLIGIBLE) return round(a.coefficient * POWERS[gap] + b.coefficient, b.exponent);
  if (isZero(a) || isZero(b)) return rounded(isZero(a) ? b : a);
  return plus(a, { coefficient: b.coefficient < 0n ? -1n : 1n, exponent: a.exponent - NEGLIGIBLE });
}

export const times = (a: Decimal, b: Decimal): Decimal => round(a.coefficient * b.coefficient, a.exponent + b.exponent);

/** `b` must not be zero. */
export function over(a: Decimal, b: Decimal): Decimal {
  // The quotient gets at least one digit more than is kept.
  const shift = Math.max(0, DIGITS + 1 + digitsIn(abs(b.coefficient)) - digitsIn(abs(a.coefficient)));
  const dividend = a.coefficient * POWERS[shift];
  const quotient = dividend / b.coefficient;
  return round(quotient, a.exponent - b.exponent - shift, quotient * b.coefficient !== dividend);
}

/** The power, if `count` is a small whole number and nothing has to be rounded. */
export function exactPower({ coefficient, exponent }: Decimal, count: Decimal): Decimal | undefined {
  const factors = Number(count.coefficient);
  if (count.exponent !== 0 || factors < 0 || factors * digitsIn(abs(coefficient)) > DIGITS) return undefined;
  return round(coefficient ** count.coefficient, exponent * factors);
}

export const rounded = ({ coefficient, exponent }: Decimal): Decimal => round(coefficient, exponent);

/** `inexact` says that digits which are not all zeros follow the coefficient's. */
function round(coefficient: bigint, exponent: number, inexact = false): Decimal {
  if (coefficient < ABOVE && coefficient > BELOW) return coefficient === 0n ? ZERO : { coefficient, exponent };
  const size = abs(coefficient);
  const excess = digitsIn(size) - DIGITS;
  let kept = size / POWERS[excess];
  const dropped = size - kept * POWERS[excess];
  if (dropped > HALVES[excess] || (dropped === HALVES[excess] && (inexact || (kept & 1n) === 1n))) kept++;
  return { coefficient: coefficient < 0n ? -kept : kept, exponent: exponent + excess };
}

const abs = (integer: bigint): bigint => (integer < 0n ? -integer : integer);

function digitsIn(size: bigint): number {
  // Next to a power of ten a float's logarithm can fall on either side, so the nearest power decides.
  const nearest = Math.round(Math.log10(Number(size) + 1));
  return size >= POWERS[nearest] ? nearest + 1 : Math.max(nearest, 1);
}
