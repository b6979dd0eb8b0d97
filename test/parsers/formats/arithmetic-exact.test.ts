// The evaluator against a plain model: decimal.js, applied by recursion to the tree that each expression is made from.
import assert from "node:assert/strict";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import t from "tap";
import { parseDocument } from "../../../src/parsers/index.ts";
import { check } from "../../core/random-grammars.ts";

const Exact = Decimal.clone({ precision: 34, rounding: Decimal.ROUND_HALF_EVEN, toExpPos: 34 });
const METHODS = { "+": "plus", "-": "minus", "*": "times", "×": "times", "/": "dividedBy", "^": "toPower" };

const textOf = ({ literal, left, op, right }) => literal ?? `(${left ? textOf(left) : ""}${op}${textOf(right)})`;

function inRange(value, mayBeZero, what, column) {
  if (!value.isFinite() || value.e > 6144) throw { code: "out_of_range", says: `${what} is too large`, column };
  if (value.isZero() ? !mayBeZero : value.e < -6144)
    throw { code: "out_of_range", says: `${what} is too small`, column };
  return value;
}

/** The value of a tree whose text begins at `start`, and what to blame if rounding it overflows. */
function model({ literal, left, op, right }, start) {
  if (literal) {
    const value = new Exact(literal.replace("−", "-")).toSignificantDigits(100);
    return [inRange(value, !/^[^eE]*[1-9]/.test(literal), "number", start), "number", start];
  }
  const column = start + 1 + (left ? textOf(left).length : 0);
  const [a] = left ? model(left, start + 1) : [];
  const [b] = model(right, column + 1);
  if (!a) return [op === "-" ? b.negated() : b, "result", column];
  if ((op === "/" && b.isZero()) || (op === "^" && a.isZero() && b.lessThan(0)))
    throw { code: "division_by_zero", says: "division by zero", column };
  if (op === "^" && a.lessThan(0) && !b.isInteger()) throw { code: "out_of_range", says: "not a real number", column };
  const value = op === "^" && a.isZero() && !b.isZero() ? a : a[METHODS[op]](b);
  return [inRange(value, op !== "^" || a.isZero(), "result", column), "result", column];
}

// Runs of zeros and nines, and a five among them, are where rounding goes wrong.
const run = fc
  .tuple(fc.constantFrom(..."0099"), fc.oneof(fc.integer({ min: 31, max: 35 }), fc.nat(16), fc.nat(110)))
  .map(([digit, times]) => digit.repeat(times));
const digits = fc
  .array(fc.oneof(fc.constantFrom(..."0123555789"), fc.nat().map(String), run), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join("") || "0");
const power = fc.oneof(fc.nat(40), fc.nat(180), fc.integer({ min: 6000, max: 6200 }), fc.constant("9".repeat(20)));
const exponent = fc.tuple(fc.constantFrom("e", "E+", "e-", "e−"), power).map((parts) => parts.join(""));
const sometimes = (part) => fc.oneof(fc.constant(""), part);
const literal = fc.oneof(
  fc.nat(40).map(String),
  fc.tuple(digits, sometimes(digits.map((part) => `.${part}`)), sometimes(exponent)).map((parts) => parts.join("")),
  fc.tuple(fc.nat(999), sometimes(exponent)).map((parts) => `.${parts.join("")}`),
);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.record({ literal }),
    { weight: 4, arbitrary: fc.record({ left: tie("tree"), op: fc.constantFrom(..."++--*×//^"), right: tie("tree") }) },
    fc.record({ op: fc.constantFrom(..."+-"), right: tie("tree") }),
  ),
}));

t.test("every result and every error is that of decimal.js", async (t) => {
  const outcomes = new Set();
  check(3000, tree, (root) => {
    const result = parseDocument("arithmetic", textOf(root));
    let wanted: string | undefined;
    try {
      const [value, ...blamed] = model(root, 1);
      wanted = inRange(value.toSignificantDigits(34), true, ...blamed).toString();
    } catch ({ code, says, column }) {
      const [error] = result.errors;
      assert.deepEqual([error.code, error.column, error.message.includes(says)], [code, column, true]);
      outcomes.add(says);
    }
    assert.equal(result.json, wanted);
  });
  t.equal(outcomes.size, 6, "each kind of error came up");
});
