import assert from "node:assert/strict";
import t from "tap";
import * as c from "../../../src/index.ts";
import { imp, json, lambda } from "../../../src/parsers/index.ts";
import { build, check, grammar, input, linearGrammar } from "../random-grammars.ts";

const [a, b] = [c.char("a"), c.char("b")];

t.test("show writes EBNF with rule names", async (t) => {
  const digits = c.rule("digits", c.takeWhile1(c.range("0", "9")));
  const { list } = c.rules({
    list: (r) => c.between(c.char("["), c.sepBy(r.item, c.char(",")), c.char("]")),
    item: (r) =>
      c.choice(c.seq(c.optional(c.char("-")), digits), r.list, c.seq(c.notFollowedBy(a), c.count(2, c.noneOf("]\n")))),
  });
  t.equal(
    c.show(list),
    'list ::= "[" (item ("," item)*)? "]"\nitem ::= "-"? digits | list | !"a" [^\\n\\]]{2}\ndigits ::= [0-9]+\n',
  );
  t.equal(c.show(c.many(c.fix((self) => c.seq(a, c.optional(self))))), 'start ::= rule*\nrule ::= "a" rule?\n');
});

t.test("show stays small where sharing would make it exponential", async (t) => {
  let [shared, lists] = [a, a];
  for (let level = 0; level < 60; level++)
    [shared, lists] = [c.choice(c.seq(shared, a), c.seq(shared, b)), c.sepBy1(lists, b)];
  t.ok(c.show(shared).length < 10_000 && c.show(lists).length < 10_000);
});

t.test("symbols are what can be consumed", async (t) => {
  t.same(c.symbols(c.seq(c.notFollowedBy(c.char("z")), c.string("b.d"), c.many(c.anyOf("ac")))), [
    [".", "."],
    ["a", "d"],
  ]);
  t.throws(() => c.symbols(c.bind(a, () => b)), { code: "unsupported" });
});

t.test("samples are seeded, varied and accepted", async (t) => {
  for (const parser of [json, lambda, imp]) {
    const inputs = c.sample(parser, { seed: 1, count: 50 });
    t.ok(new Set(inputs).size === 50 && inputs.every((text) => c.parse(parser, text).ok));
    t.same(c.sample(parser, { seed: 1, count: 50 }), inputs);
    t.notSame(c.sample(parser, { seed: 2, count: 50 }), inputs);
  }
  t.same(c.sample(c.seq(c.many(a), a)), [], "none, if the grammar accepts nothing");
});

t.test("a sample of a random grammar uses only its symbols", async (t) => {
  let count = 0;
  check(200, linearGrammar, (description) => {
    const { parser } = build(description);
    const ranges = c.symbols(parser).map((range) => range.map((end) => end.codePointAt(0)));
    for (const character of c.sample(parser, { count: 3 }).join("")) {
      assert.ok(ranges.some(([first, last]) => first <= character.codePointAt(0) && character.codePointAt(0) <= last));
      count++;
    }
  });
  t.ok(count > 300);
});

t.test("allParses finds every parse", async (t) => {
  t.same(
    c.allParses(c.seq(c.many(a), c.takeWhile("a"), c.eof), "aa").value.map(({ value }) => value[1]),
    ["", "a", "aa"],
  );
  const tree = c.fix((self) => c.seq(a, c.many(self)));
  t.equal(c.allParses(c.seq(tree, c.eof), "aaaaa").value.length, 14, "the fourth Catalan number");
  t.same(
    c
      .allParses(
        c.bind(c.many(a), (as) => c.count(as.length, b)),
        "aabb",
      )
      .value.map(({ rest }) => rest),
    ["", "aabb"],
  );
  t.equal(c.allParses(tree, "a".repeat(40)).errors[0].code, "too_costly");
});

t.test("allParses includes the ordered parse", async (t) => {
  let count = 0;
  const monotonic = grammar.filter((description) => !/"(not|manyTill)"/.test(JSON.stringify(description)));
  check(400, monotonic, input, (description, text) => {
    const { parser } = build(description);
    const [{ ok, value, rest }, every] = [c.parsePrefix(parser, text), c.allParses(parser, text, { budget: 20_000 })];
    if (!ok || !every.ok) return;
    assert.ok(every.value.some((each) => JSON.stringify(each) === JSON.stringify({ value, rest })));
    count++;
  });
  t.ok(count > 100);
});

t.test("a lookahead consumes nothing, and is no ambiguity", async (t) => {
  t.same(c.symbols(c.lookahead(a)), []);
  t.same(c.allParses(c.preceded(c.lookahead(c.many(a)), a), "aa").value, [{ value: "a", rest: "a" }]);
});
