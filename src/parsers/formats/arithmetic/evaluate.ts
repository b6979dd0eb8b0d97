import { Decimal } from "decimal.js";
import type { Fault } from "../../../core/index.ts";
import type { Expression } from "./grammar.ts";

type Located = Expression<{ at: number }>;

/** The precision and range of IEEE 754 decimal128. */
const DIGITS = 34;
const MAX_EXPONENT = 6144;
/** Digits of a literal that take part. More cannot show in a result, short of cancellation, and cost quadratic time. */
const LITERAL_DIGITS = 100;
/** Powers that need a logarithm take a thousand times as long as a product. */
const MAX_SLOW_POWERS = 200;

const Exact = Decimal.clone({ precision: DIGITS, rounding: Decimal.ROUND_HALF_EVEN, toExpPos: DIGITS });

class Undefined extends Error {
  readonly fault: Fault;

  constructor(code: string, message: string, { at }: Located, hint?: string) {
    super(message);
    this.fault = { code, message, offset: at, hint };
  }
}

/** The result as a JSON number, or the first operation that has none. */
export function evaluate(root: Located): string | Fault {
  // Children before parents, without recursion: `1+1+…+1` is as deep as it is long.
  const parentsFirst: Located[] = [];
  for (let node: Located | undefined = root, pending: Located[] = []; node; node = pending.pop()) {
    parentsFirst.push(node);
    if (node.type === "unary") pending.push(node.operand);
    if (node.type === "binary") pending.push(node.left, node.right);
  }

  const values: Decimal[] = [];
  const budget = { slowPowers: MAX_SLOW_POWERS };
  try {
    for (const node of parentsFirst.reverse()) values.push(inRange(apply(node, values, budget), node));
    return inRange(values[0].toSignificantDigits(DIGITS), root).toString();
  } catch (error) {
    if (error instanceof Undefined) return error.fault;
    throw error;
  }
}

/** Takes the node's operands off `values`, and returns its value. */
function apply(node: Located, values: Decimal[], budget: { slowPowers: number }): Decimal {
  if (node.type === "number") {
    const value = new Exact(node.text.replace("−", "-"));
    if (value.isZero() && /^[^eE]*[1-9]/.test(node.text)) throw outOfRange(node, "small");
    return value.toSignificantDigits(LITERAL_DIGITS);
  }
  const right = values.pop() as Decimal;
  if (node.type === "unary") return node.op === "-" ? right.negated() : right;
  const left = values.pop() as Decimal;
  switch (node.op) {
    case "+":
      return left.plus(right);
    case "-":
      return left.minus(right);
    case "*":
      return left.times(right);
    case "/":
      if (right.isZero()) throw new Undefined("division_by_zero", "division by zero", node);
      return left.dividedBy(right);
    case "^":
      return power(left, right, node, budget);
  }
}

function power(base: Decimal, exponent: Decimal, node: Located, budget: { slowPowers: number }): Decimal {
  if (base.isZero() && exponent.lessThan(0))
    throw new Undefined("division_by_zero", "zero to a negative power is a division by zero", node);
  // decimal.js would take the exponent as a float, in which a tiny one is 0.
  if (base.isZero() && !exponent.isZero()) return base;
  if (base.lessThan(0) && !exponent.isInteger())
    throw new Undefined("out_of_range", "a negative number to a fractional power is not a real number", node);
  const slow = !exponent.isInteger() || exponent.abs().greaterThan(Number.MAX_SAFE_INTEGER);
  if (slow && budget.slowPowers-- === 0)
    throw new Undefined(
      "too_costly",
      `more than ${MAX_SLOW_POWERS} fractional or huge powers`,
      node,
      "Split the expression.",
    );
  const result = base.toPower(exponent);
  if (result.isZero() && !base.isZero()) throw outOfRange(node, "small");
  return result;
}

function inRange(value: Decimal, node: Located): Decimal {
  if (!value.isFinite() || value.e > MAX_EXPONENT) throw outOfRange(node, "large");
  if (value.e < -MAX_EXPONENT) throw outOfRange(node, "small");
  return value;
}

function outOfRange(node: Located, size: "small" | "large"): Undefined {
  const bound = size === "large" ? `1e+${MAX_EXPONENT + 1} or more` : `below 1e-${MAX_EXPONENT}`;
  return new Undefined(
    "out_of_range",
    `the ${node.type === "number" ? "number" : "result"} is too ${size}: its size is ${bound}`,
    node,
  );
}
