import t from "tap";
import { graded } from "../../../src/core/grammar/parser.ts";
import * as c from "../../../src/index.ts";

const [a, b, x] = [c.char("a"), c.char("b"), c.char("x")];
const run = c.many1(a);

t.test("left recursion is named, through other rules, empty prefixes and lookahead", async (t) => {
  const { sum } = c.rules({ sum: (r) => c.seq(r.term, x), term: (r) => c.choice(c.seq(c.optional(b), r.sum), a) });
  t.throws(() => c.verify(sum), { code: "left_recursion", message: /sum → term → sum/ });
  t.throws(
    () =>
      c.parse(
        c.fix((self) => c.seq(c.notFollowedBy(self), a)),
        "a",
      ),
    { code: "left_recursion" },
  );
  t.throws(() => c.verify(c.fix((self) => self)), { code: "left_recursion" });
});

t.test("a false grade does not get past the verifier", async (t) => {
  t.throws(() => c.verify(c.many(graded(c.optional(a).node, c.grades.conditional))), { code: "empty_loop" });
});

for (const [name, parser, strategy] of [
  ["an early failure", c.choice(c.seq(a, b), c.seq(a, x)), "deterministic"],
  ["a late failure that only unwinds", c.choice(c.seq(run, b), x), "deterministic"],
  ["a late failure that is committed", c.choice(c.seq(run, c.commit(b)), a), "deterministic"],
  ["a short lookahead", c.seq(c.lookahead(c.count(64, a)), run), "deterministic"],
  ["a longer one", c.seq(c.notFollowedBy(c.count(65, a)), run), "memoized"],
  ["an overlap with the next alternative", c.choice(c.seq(run, b), a), "memoized"],
  ["an overlap with what follows an optional", c.seq(c.optional(c.seq(run, b)), c.optional(x), a), "memoized"],
  ["an overlap with the next iteration", c.many(c.seq(a, c.optional(c.seq(run, b)))), "memoized"],
  [
    "an overlap with what follows a recursive rule",
    c.fix((self) => c.seq(x, c.optional(c.seq(self, a)), c.optional(c.seq(run, b)))),
    "memoized",
  ],
  ["letters that share a first byte", c.choice(c.seq(c.many1(c.char("α")), b), c.char("β")), "deterministic"],
])
  t.equal(c.verify(parser).strategy, strategy, `${name} is ${strategy}`);

t.test("a conflict has its rule and an example", async (t) => {
  const parser = c.rule("call", c.choice(c.seq(c.takeWhile1(c.range("a", "z")), c.char("(")), c.anyOf("0q")));
  t.match(c.verify(parser).conflicts, [{ rule: "call", message: /alternative 1 .*"q"/, example: "q" }]);
});

t.test("one symbol of look ahead", async (t) => {
  const strictly = (parser) => () => c.verify(parser, { lookahead: 1 });
  t.throws(strictly(c.choice(c.seq(a, b), c.seq(a, x))), { code: "ambiguous", message: /"a"/ });
  t.throws(strictly(c.seq(c.many(a), a)), { code: "ambiguous" });
  t.throws(strictly(c.choice(c.many(a), c.many(b))), { code: "ambiguous", message: /without consuming/ });
  t.throws(strictly(c.bind(a, () => b)), { code: "ambiguous" });
  t.equal(strictly(c.seq(c.takeWhile(" "), c.choice(c.seq(a, b), c.seq(b, a))))().strategy, "deterministic");
});

t.test("work without consuming is bounded", async (t) => {
  let doubled = c.optional(a);
  for (let level = 0; level < 80; level++) doubled = c.seq(doubled, doubled);
  t.throws(() => c.verify(doubled), { code: "too_costly" });
  t.throws(() => c.verify(c.count(1e9, c.pure(0))), { code: "too_costly" });
  t.equal(c.verify(c.count(1e9, a)).strategy, "deterministic");
});

t.test("nothing recurs on the native stack, however deep the grammar", async (t) => {
  let deep = a;
  for (let level = 0; level < 20_000; level++) deep = c.preceded(b, deep);
  const input = `${"b".repeat(20_000)}a`;
  t.equal(c.parse(deep, input).value, "a");
  t.match(c.show(deep), /^start ::= "b" /);
  t.same(c.symbols(deep), [["a", "b"]]);
});
