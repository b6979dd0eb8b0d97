import t from "tap";
import { cases, read } from "../cases.ts";

const { accepts, rejects } = cases(t);
const variable = (name) => ({ type: "variable", name });
const number = (text) => ({ type: "number", text });
const binary = (left, op, right) => ({ type: "binary", op, left, right });
const apply = (callee, argument) => ({ type: "application", callee, argument });
const abstract = (parameter, body) => ({ type: "abstraction", parameter, body });
const [x, y, skip, yes] = [variable("x"), variable("y"), { type: "skip" }, { type: "boolean", value: true }];

accepts("lambda", " \\x. λy. x y ", abstract("x", abstract("y", apply(x, y))));
accepts("lambda", "x(y)λx.x y", apply(apply(x, y), abstract("x", apply(x, y))));
rejects("lambda", "\\x y. x", { column: 4, expected: ['"."'], hint: /one parameter/ });
rejects("lambda", "(x", { openedAt: { column: 1 }, expected: ['")"', "a term"] });
rejects("lambda", "x ".repeat(10_001), { code: "too_deep" });
rejects("lambda", `${"\\x.".repeat(10_001)}x`, { code: "too_deep" });

const assign = (value) => ({ type: "assign", name: "x", value });
const loop = (condition) => ({ type: "while", condition, body: skip });
accepts("imp", "x := x-1*-2 - y", assign(binary(binary(x, "-", binary(number("1"), "*", number("-2"))), "-", y)));
accepts("imp", "x := (iffy + 1) * 2", assign(binary(binary(variable("iffy"), "+", number("1")), "*", number("2"))));
accepts(
  "imp",
  "while true || !true && ((x) = y) do skip done",
  loop(binary(yes, "||", binary({ type: "unary", op: "!", operand: yes }, "&&", binary(x, "=", y)))),
);
t.same(Object.entries(read("imp", "if true then skip; skip; skip else (skip) done").value), [
  ["type", "if"],
  ["condition", yes],
  ["then", { type: "sequence", commands: [skip, skip, skip] }],
  ["else", skip],
]);
rejects("imp", "do := 1", { column: 1, found: "do", expected: ["a command"] });
rejects("imp", "skip;\nx = 1", { line: 2, column: 3, hint: /:=/ });
rejects("imp", "skip;", { found: null, hint: /between commands/ });
rejects("imp", "while x < 1 do skip done", { column: 9, found: "<", hint: /comparisons/ });
rejects("imp", "x := 1;\n while true do skip", { openedAt: { line: 2, column: 2 }, hint: /done/ });
rejects("imp", `x := ${"(".repeat(10_001)}`, { code: "too_deep", column: 10_006 });
t.ok(read("imp", `while ${"(".repeat(3000)}x${")".repeat(3000)} = 1 do skip done`).ok);
