import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { check } from "../../core/random-grammars.ts";
import { cases, read } from "../cases.ts";

const { accepts, writes, rejects } = cases(t);

for (const [input, json] of [
  ["1.1*3", "3.3"],
  ["1/3*3", "0.9999999999999999999999999999999999"],
  ["10000000000000000000000000000000005", "1e+34"],
  ["1000000000000000000000000000000001.5", "1000000000000000000000000000000002"],
  ["2^0.5", "1.414213562373095048801688724209698"],
  ["-2^2 + (-2)^3", "-12"],
  ["2^-2^2*4", "0.25"],
  ["+-+0", "0"],
  ["0^0", "1"],
  ["0^1e-400", "0"],
  ["1e6144/1E−1/10", undefined],
  ["1e6144", "1e+6144"],
  ["0e99999999999999999999", "0"],
  ["9 ÷\u202f3 × −1", "-3"],
])
  writes("arithmetic", input, json);

t.test("precedence is JavaScript's, on small integers", async (t) => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.nat(9).map(String),
      fc
        .tuple(tie("expression"), fc.constantFrom(" + ", " - ", " * ", " * - "), tie("expression"))
        .map((parts) => parts.join("")),
      tie("expression").map((inside) => `(${inside})`),
    ),
  }));
  t.doesNotThrow(() =>
    check(300, expression, (text) =>
      assert.equal(read("arithmetic", text).value, new Function(`return ${text}`)() + 0),
    ),
  );
});

const number = (text) => ({ type: "number", text });
accepts("arithmetic?output=ast", "−.5^(02)", {
  type: "unary",
  op: "-",
  operand: { type: "binary", op: "^", left: number(".5"), right: number("02") },
});
accepts("arithmetic?output=ast", "1÷0", { type: "binary", op: "/", left: number("1"), right: number("0") });

rejects("arithmetic", "1 + 2 / 0 + 3 / 0", { code: "division_by_zero", column: 7 });
rejects("arithmetic", "0^-1", { code: "division_by_zero", column: 2 });
rejects("arithmetic", "(-8)^0.5", { code: "out_of_range", column: 5, message: /real/ });
rejects("arithmetic", "2*1e6145", { code: "out_of_range", column: 3 });
rejects("arithmetic", "1e-99999999999999999999", { code: "out_of_range", message: /small/ });
rejects("arithmetic", "0.1^1e30", { code: "out_of_range", message: /small/ });
rejects("arithmetic", "1e-4000*1e-4000", { code: "out_of_range", column: 8 });
rejects("arithmetic", `${"1^.5+".repeat(201)}1`, { code: "too_costly", column: 1002 });
rejects("arithmetic", " ".repeat(100_001), { code: "too_large" });
accepts("arithmetic", `${"-".repeat(99_999)}1`, -1);
accepts("arithmetic", `1${"^1".repeat(49_999)}`, 1);
rejects("arithmetic", "(1 2", { expected: ['")"', "an operator"], openedAt: { column: 1 } });

for (const [input, hint] of [
  ["3,14", /decimal point/],
  ["5%", /percentage/],
  ["2**3", /\^/],
  ["(1)(2)", /\*/],
  ["3 x 4", /\*/],
  ["1+1=", /without =/],
  ["1+", /missing/],
  ["(1", /never closed/],
  ["5–3", /dash/],
])
  rejects("arithmetic", input, { code: "syntax", hint });
