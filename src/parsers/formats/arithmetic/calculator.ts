import { Decimal as DecimalJs } from "decimal.js";
import { decode } from "../../../core/index.ts";
import {
  type Decimal,
  DIGITS,
  exactPower,
  isZero,
  magnitudeOf,
  negated,
  OPERAND_DIGITS,
  over,
  plus,
  rounded,
  times,
  ZERO,
} from "./decimal.ts";

/** The range of IEEE 754 decimal128. */
const MAX_EXPONENT = 6144;
/** Powers that need a logarithm take a thousand times as long as a product. */
const MAX_SLOW_POWERS = 200;

const [MINUS, POINT, DIGIT_0, DIGIT_9] = [0x2d, 0x2e, 0x30, 0x39];
/** A float holds any integer of this many digits. */
const SAFE_DIGITS = 15;

/** decimal.js does what is rare and hard to get right: powers, long literals and printing. */
const General = DecimalJs.clone({ precision: DIGITS, rounding: DecimalJs.ROUND_HALF_EVEN, toExpPos: DIGITS });

export type Operator = "+" | "-" | "*" | "/" | "^";

/** What an error calls a literal, and what it calls any other value. */
type Subject = "number" | "result";

/** A literal or an operation that has no value. */
export class Undefined extends Error {
  readonly code: string;
  readonly hint: string | undefined;

  constructor(code: string, message: string, hint?: string) {
    super(message);
    this.code = code;
    this.hint = hint;
  }
}

/** A stack of numbers. Each operation replaces its operands with its result, or throws `Undefined`. */
export class Calculator {
  readonly #stack: Decimal[] = [];
  #top: Subject = "number";
  #slowPowers = 0;

  push(text: Uint8Array, start: number, end: number): void {
    this.#top = "number";
    this.#stack.push(inRange(shortLiteral(text, start, end) ?? anyLiteral(decode(text, start, end)), "number"));
  }

  sign(operator: Operator): void {
    this.#top = "result";
    if (operator === "-") this.#stack.push(negated(this.#pop()));
  }

  apply(operator: Operator): void {
    this.#top = "result";
    const right = this.#pop();
    this.#stack.push(inRange(this.#combine(this.#pop(), operator, right), "result"));
  }

  /** The number on top, as JSON. A literal has not been rounded yet. */
  result(): string {
    return toGeneral(inRange(rounded(this.#pop()), this.#top)).toString();
  }

  #pop(): Decimal {
    return this.#stack.pop() as Decimal;
  }

  #combine(left: Decimal, operator: Operator, right: Decimal): Decimal {
    switch (operator) {
      case "+":
        return plus(left, right);
      case "-":
        return plus(left, negated(right));
      case "*":
        return times(left, right);
      case "/":
        if (isZero(right)) throw new Undefined("division_by_zero", "division by zero");
        return over(left, right);
      case "^":
        return exactPower(left, right) ?? this.#power(toGeneral(left), toGeneral(right));
    }
  }

  #power(base: DecimalJs, exponent: DecimalJs): Decimal {
    if (base.isZero() && exponent.lessThan(0))
      throw new Undefined("division_by_zero", "zero to a negative power is a division by zero");
    // decimal.js would take the exponent as a float, in which a tiny one is 0.
    if (base.isZero() && !exponent.isZero()) return ZERO;
    if (base.lessThan(0) && !exponent.isInteger())
      throw new Undefined("out_of_range", "a negative number to a fractional power is not a real number");
    const slow = !exponent.isInteger() || exponent.abs().greaterThan(Number.MAX_SAFE_INTEGER);
    if (slow && ++this.#slowPowers > MAX_SLOW_POWERS)
      throw new Undefined(
        "too_costly",
        `more than ${MAX_SLOW_POWERS} fractional or huge powers`,
        "Split the expression.",
      );
    return fromNonZero(base.toPower(exponent), "result");
  }
}

/** A literal of a few ASCII characters, read without making a string of it. */
function shortLiteral(text: Uint8Array, start: number, end: number): Decimal | undefined {
  if (end - start > SAFE_DIGITS) return undefined;
  let coefficient = 0;
  let point = end;
  let at = start;
  for (; at < end && text[at] <= DIGIT_9; at++)
    if (text[at] === POINT) point = at + 1;
    else coefficient = 10 * coefficient + text[at] - DIGIT_0;
  if (coefficient === 0) return ZERO;
  const decimals = Math.max(0, at - point);

  let power = 0;
  let negative = false;
  for (at++; at < end; at++)
    if (text[at] > DIGIT_9) return undefined;
    else if (text[at] === MINUS) negative = true;
    else if (text[at] >= DIGIT_0) power = 10 * power + text[at] - DIGIT_0;
  return { coefficient: BigInt(coefficient), exponent: negative ? -decimals - power : power - decimals };
}

function anyLiteral(text: string): Decimal {
  if (!/^[0.]*[1-9]/.test(text)) return ZERO;
  return fromNonZero(new General(text.replace("−", "-")).toSignificantDigits(OPERAND_DIGITS), "number");
}

const toGeneral = ({ coefficient, exponent }: Decimal): DecimalJs => new General(`${coefficient}e${exponent}`);

/** Past its own range, decimal.js gives infinity or zero. */
function fromNonZero(value: DecimalJs, subject: Subject): Decimal {
  if (!value.isFinite() || value.isZero()) throw outOfRange(subject, value.isZero() ? "small" : "large");
  const digits = value.toExponential().replace(/\.|e.*/g, "");
  return { coefficient: BigInt(digits), exponent: value.e + 1 - value.precision() };
}

function inRange(value: Decimal, subject: Subject): Decimal {
  if (Math.abs(value.exponent) <= MAX_EXPONENT - OPERAND_DIGITS) return value;
  const magnitude = magnitudeOf(value);
  if (Math.abs(magnitude) > MAX_EXPONENT) throw outOfRange(subject, magnitude < 0 ? "small" : "large");
  return value;
}

function outOfRange(subject: Subject, size: "small" | "large"): Undefined {
  const bound = size === "large" ? `1e+${MAX_EXPONENT + 1} or more` : `below 1e-${MAX_EXPONENT}`;
  return new Undefined("out_of_range", `the ${subject} is too ${size}: its size is ${bound}`);
}
