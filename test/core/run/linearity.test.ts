import assert from "node:assert/strict";
import t from "tap";
import * as c from "../../../src/core/index.ts";
import { TUNING } from "../../../src/core/run/registers.ts";
import { checkWholeParse, EAGER, metered, NEVER } from "../whole-parse.ts";

const GRAMMARS = 600 * Number(process.env.RUNS ?? 1);

t.test("on random grammars, every engine and fall-back gives one answer, in linear work", async (t) => {
  const seen = {};
  for (let seed = 0; seed < GRAMMARS; seed++)
    for (const kind of checkWholeParse(seed) ?? []) seen[kind] = (seen[kind] ?? 0) + 1;
  for (const kind of ["deterministic", "memoized", "over tokens", "over characters", "accepted", "syntax", "too_deep"])
    t.ok(seen[kind] > 2, `${seen[kind]} were ${kind}`);
});

t.test("that check fails once nothing is remembered", async (t) => {
  const check = (seed) => checkWholeParse(seed, { fallBacks: [[NEVER, 8]], compiling: false });
  t.throws(() => Array.from({ length: 5000 }, (_, seed) => check(seed)), /is not linear/);
});

const { anyChar, char, choice, fix, many, seq } = c;
const [a, b, other] = [char("a"), char("b"), char("c")];
const upToAMillion = c.graded(c.repeatOf(a.node, 0, 1_000_000), c.grades.flexible);
const textbook = fix((expression) => {
  const factor = choice(seq(char("("), expression, char(")")), char("1"));
  const term = fix((self) => choice(seq(factor, char("*"), self), seq(factor, char("/"), self), factor));
  return choice(seq(term, char("+"), expression), seq(term, char("-"), expression), term);
});
let doubling = choice(a, b);
for (let level = 0; level < 60; level++) doubling = choice(seq(doubling, b), seq(doubling, other));
const nestedScans = [b, other, char("d")].reduce((inner, end) => many(choice(seq(inner, end), anyChar)), many(a));

for (const [name, parser, source] of [
  ["a loop inside a failing alternative", many(choice(seq(many(a), b), anyChar)), "a".repeat(1000)],
  ["a run inside a failing alternative", many(choice(seq(c.takeWhile("é"), b), anyChar)), "é".repeat(1000)],
  ["a loop entered midway", many(choice(seq(many(seq(a, a)), b), anyChar)), "a".repeat(1000)],
  ["such loops inside each other", nestedScans, "a".repeat(500)],
  ["bounded repetition", c.text(many(choice(seq(upToAMillion, b), anyChar))), "a".repeat(3000)],
  ["a long lookahead", many(seq(c.notFollowedBy(seq(many(a), b)), anyChar)), "a".repeat(1000)],
  ["the textbook grammar", textbook, `${"(".repeat(100)}1${")".repeat(100)}`],
  ["shared nodes", doubling, `a${"c".repeat(60)}`],
])
  t.test(`${name} is linear only because it is memoized`, async (t) => {
    t.equal(c.verify(parser).strategy, "memoized");
    const wanted = metered(parser, source, { engine: "interpreted", tuning: EAGER }, 8);
    t.ok(wanted.ok);
    for (const engine of ["interpreted", "counted"]) {
      assert.deepEqual(metered(parser, source, { engine, tuning: TUNING }, 64), wanted);
      assert.deepEqual(metered(parser, source, { engine, tuning: EAGER }, 8), wanted);
      t.throws(() => metered(parser, source, { engine, tuning: NEVER }, 8), /not linear/, engine);
    }
  });

t.test("a lookahead that keeps a long token is not called linear, and runs out of budget", async (t) => {
  const nested = (word) => {
    const tokens = c.lexer({ open: char("("), word });
    const peeks = fix((self) => seq(tokens.open, c.optional(self), c.lookahead(tokens.word)));
    return seq(peeks, tokens.word);
  };
  t.equal(c.verify(nested(char("é"))).time, "linear");
  for (const word of [c.takeWhile1("é"), c.many1(char("é"))]) {
    t.equal(c.verify(nested(word)).time, "budgeted");
    t.ok(c.parse(nested(word), "(((éé").ok);
    t.has(c.parse(nested(word), "(".repeat(3000) + "é".repeat(3000)).errors, [{ code: "too_costly" }]);
  }
});

t.test("the values that bind reads count towards its budget", async (t) => {
  const rereads = many(c.bind(c.lookahead(c.text(many(anyChar))), () => anyChar, c.grades.conditional));
  const meter = new c.Meter();
  c.recognize(
    c.bind(c.takeWhile("é"), () => c.eof),
    c.encode("é".repeat(1000)),
    { meter },
  );
  t.ok(meter.steps >= 3000, `${meter.steps} steps`);
  t.has(c.parse(rereads, "é".repeat(3000)).errors, [{ code: "too_costly" }]);
});
