import t from "tap";
import { entryOf, errorsOf, outcomeOf, tryOn } from "./support.ts";

const lines = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("\n");
const han = (index) => String.fromCodePoint(0x4e00 + 2 * index);

t.test("no code is generated", async (t) => {
  const made = t.capture(globalThis, "Function");
  t.equal(tryOn(`${"// a comment\n".repeat(10_000)}s = $.*`, "a".repeat(200_000)).length, 200_000);
  t.strictSame(made(), []);
});

t.test("a byte-order mark is no part of the source or the input", async (t) => {
  t.equal(tryOn('\ufeffs = "a"', "\ufeffa"), "a");
});

t.test("work and output are limited", async (t) => {
  const longLiteral = `s = $("${"a".repeat(100_000)}b" / .)*`;
  t.match(tryOn(longLiteral, "a".repeat(200_000)), { code: "too_costly", message: /steps/ });
  const largeConstants = `s = all:(. { return [${"1,".repeat(5000)}]; })* { return Object.fromEntries([["all", all]]); }`;
  t.match(tryOn(largeConstants, "a".repeat(100_000)), { code: "too_costly", message: /steps/ });
  t.match(outcomeOf(`s = (${"k".repeat(2000)}:.)*`, "a".repeat(2000)), {
    kind: "too_large",
    limit: "output",
  });
});

t.test("a value that would outgrow a string is refused", async (t) => {
  const source = (letter) =>
    `s = all:(. { return "${letter.repeat(16_000)}"; })* { return all.join("").toLowerCase(); }`;
  t.match(tryOn(source("\x01"), "a".repeat(7000)), { code: "too_costly", message: /steps/ });
  t.match(outcomeOf(source("x"), "a".repeat(40_000), { interpreted: false }), { kind: "too_large", limit: "output" });
});

t.test("only the outer brackets of one sequence nest, so passes over it stay linear", async (t) => {
  const source = `s = ${'"(" '.repeat(50)}${'")" '.repeat(50)}`;
  t.equal(tryOn(source, "(((").openedAt.column, 3);
  t.equal(tryOn(source, "(".repeat(50)).openedAt.column, 16);
  t.equal(tryOn(source, "(".repeat(50) + ")".repeat(50)).length, 100);
});

t.test("a grammar past a limit is too costly", async (t) => {
  const categories = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf".split(" ");
  for (const [source, message] of [
    [`s = ${"(".repeat(101)}.${")".repeat(101)}`, /100 levels/],
    [`s = ${".|..,".repeat(101)}.${"|".repeat(101)}`, /100 levels/],
    [`s = ${".|..999999999| ".repeat(1000)}`, /rules and items/],
    [`s = .|${"9".repeat(400)}|`, /count/],
    [`s = .|..${"9".repeat(400)}|`, /count/],
    [`${"s".repeat(201)} = .`, /name/],
    [`s = [${categories.map((name) => `\\p{${name}}\\p{gc=${name}}`).join("")}]`, /Unicode properties/],
    [`s = ${lines(400, (index) => `[\\p{L}${han(index)}]`)}`, /classes/],
    [`s = ${lines(1100, (index) => `[ -${han(index)}]i`)}`, /classes/],
    [`s = ${lines(4000, (index) => `[${han(index)}]`)}`, /different characters/],
    ['s = (""|1000|)|1000|', /without consuming/],
  ])
    t.match(errorsOf(source), [{ code: "too_costly", message }], String(message));
  t.match(errorsOf(`s = r0\n${lines(40, (n) => `r${n} = r${n + 1} r${n + 1}`)}\nr40 = "a"?`), [{ line: 29 }]);
});

t.test("the native stack is bounded", async (t) => {
  const chain = lines(4000, (index) => `r${index} = r${index + 1}`);
  t.equal(tryOn(`${chain}\nr4000 = "a"`, "a"), "a");
  const lists = entryOf(`${lines(1000, (index) => `r${index} = r${index + 1}+ / "b"`)}\nr1000 = "a"`);
  t.match([lists.valueSchema, lists.warnings], [{ $defs: {} }, { 0: { code: "dead_alternative" } }]);
  for (const value of ["[".repeat(8000) + "]".repeat(8000), `${"(".repeat(8000)}x${")".repeat(8000)}`])
    t.match(errorsOf(`s = . { return ${value}; }`), [{ code: "unsupported" }]);
  t.match(errorsOf(`${chain}\nr4000 = r0`), [{ code: "left_recursion", line: 1 }]);
  t.equal(tryOn(`s = ${"(".repeat(100)}.${")".repeat(100)}`, "a"), "a");
  t.equal(tryOn(`s = "${"a".repeat(130_000)}"i`, "A".repeat(130_000)).length, 130_000);
});
