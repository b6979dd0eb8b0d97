import t from "tap";
import { errorsOf, tryOn } from "./support.ts";

const N = "\nn = [0-9]";

t.test("a rule that begins with itself leans left", async (t) => {
  for (const [source, input, value] of [
    ['e = e "+" n / e "-" n / n', "1+2-3", [["1", "+", "2"], "-", "3"]],
    ['e = n / a:e "+" b:n', "1+2+3", { a: { a: "1", b: "2" }, b: "3" }],
    ['e = (@e "!") / (e "," @n / n)', "1,2!", "2"],
    ['e = all:e "," last:n { return [...all, last]; } / n:n { return [n]; }', "1,2,3", ["1", "2", "3"]],
    ['e = e "+" t / t\nt = "!" e / n', "1+2+3", [["1", "+", "2"], "+", "3"]],
    ['e = a:e b:n { return b + a; } / "" ', "123", "321"],
    ['e = of:e "[" at:e "]" { return [at, of]; } / n', "1[2[3]][4]", ["4", [["3", "2"], "1"]]],
  ])
    for (const options of [{}, { trustCode: true }]) {
      // Trusted, labels alone give an array, as in Peggy.
      if (options.trustCode && source.includes("a:e ") && !source.includes("return")) continue;
      t.strictSame(tryOn(`${options.trustCode ? "{}" : ""}${source}${N}`, input, options), value, source);
    }
});

t.test("a tree has a limit on its depth, and a flat value has none", async (t) => {
  const input = "1".repeat(20_000);
  t.hasStrict(tryOn(`e = e n / n${N}`, input), { code: "too_deep" });
  t.equal(tryOn(`e = all:e last:n { return [...all, last]; } / "" { return []; }${N}`, input).length, 20_000);
  t.equal(tryOn(`e = a:e b:n { return a + b; } / n${N}`, input), input);
});

t.test("what is refused comes with a rewriting, which is sound", async (t) => {
  for (const [source, rewritten] of [
    ['e = e "+" e / e "*" e / n', 'e = e "+" e2 / e2; e2 = e2 "*" e3 / e3; e3 = n'],
    ['e = a:e "+" b:e / e "!" / "(" @e ")" / n', 'e = a:e "+" b:e2 / e2; e2 = e2 "!" / "(" @e ")" / n'],
    ['e = e "+" e / "-" x:e / n', 'e = e "+" e2 / e2; e2 = "-" x:e2 / n'],
    ['e = sum / n\nsum = e "+" n', 'e = e "+" n / n'],
    ['e = sum / n\nsum = e "+" e', 'e = e "+" e2 / e2; e2 = n'],
  ]) {
    const [error, ...others] = errorsOf(source + N);
    t.strictSame([error.code, error.message.slice(-rewritten.length), others], ["left_recursion", rewritten, []]);
    t.strictSame(errorsOf(rewritten + N), []);
  }
});

t.test("every other left recursion is refused", async (t) => {
  for (const [source, message] of [
    ['e = e "+" e " "* / n', "both ends"],
    ['e = e ("+" e / "-" n) / n', "both ends"],
    ['e = e ("," e)+ / n', "both ends"],
    ['e = e tail / n\ntail = "+" e / "-" e', "both ends"],
    ['e = e "-" right / n\nright = " "* @e', "both ends"],
    ['e = e "+"', "Add an alternative"],
    ["e = e / n", "more must follow"],
    ['e = e "+"? / n', "must always consume"],
    ['e = "x"? e n / n', "directly"],
    ["e = $e n / n", "directly"],
    ['a = "x"? b\nb = !a .', "a → b → a"],
  ])
    t.match(errorsOf(source + N), { length: 1, 0: { code: "left_recursion", message } }, source);
});
