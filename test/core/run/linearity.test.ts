import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { repeatOf } from "../../../src/core/grammar/bounds.ts";
import { graded } from "../../../src/core/grammar/parser.ts";
import {
  anyChar,
  char,
  choice,
  encode,
  fix,
  grades,
  Meter,
  many,
  notFollowedBy,
  recognize,
  seq,
  text,
  verify,
} from "../../../src/core/index.ts";
import { CHEAP } from "../../../src/core/verify/infer-costs.ts";
import { planOf } from "../../../src/core/verify/plan.ts";
import { build, check, input, linearGrammar, unit } from "../random-grammars.ts";

/** Steps for each node and byte. The theory allows more; this is what holds in practice, with room to spare. */
const CONSTANT = 64;
const EAGER = { creditPerByte: 0, worthRemembering: 0, tableEntries: 2 ** 22 };
const NEVER = { ...EAGER, worthRemembering: 2 ** 30 };

/** The nodes, and the tests of each cheap part at each of its uses, since those are run again and never remembered. */
function sizeOf(parser) {
  const { parts } = planOf(parser.node);
  const used = [parts[0], ...parts.flatMap(({ cost, children }) => (cost > CHEAP ? children : []))];
  return used.reduce((size, { cost }) => size + (cost > CHEAP ? 0 : cost), parts.length);
}

function isLinearOn(parser, source, tuning = EAGER) {
  const bytes = encode(source);
  const meter = new Meter(CONSTANT * sizeOf(parser) * (bytes.length + 1));
  const result = recognize(parser, bytes, { engine: "interpreted", meter, tuning });
  return result.ok || result.fault.code !== "too_costly";
}

function holdsOnRandomGrammars(tuning) {
  check(500, linearGrammar, unit, fc.array(input, { minLength: 40, maxLength: 40 }), (description, period, pieces) => {
    // Trying the grammar at every position, and then something else, is what makes rescanning quadratic.
    const { parser } = build(description);
    for (const each of [parser, many(choice(seq(anyChar, parser, char("!")), anyChar))])
      for (const source of [period.repeat(150), pieces.join("")]) assert.ok(isLinearOn(each, source, tuning));
  });
}

t.test("steps stay within a constant times grammar size times input length", async (t) => {
  t.doesNotThrow(() => holdsOnRandomGrammars(EAGER));
});

t.skip("that check fails once memoizing is switched off", async (t) => {
  t.throws(() => holdsOnRandomGrammars(NEVER), /Property failed/);
});

const [a, b, c] = [char("a"), char("b"), char("c")];
const upToAMillion = graded(repeatOf(a.node, 0, 1_000_000), grades.flexible);
const textbook = fix((expression) => {
  const factor = choice(seq(char("("), expression, char(")")), char("1"));
  const term = fix((self) => choice(seq(factor, char("*"), self), seq(factor, char("/"), self), factor));
  return choice(seq(term, char("+"), expression), seq(term, char("-"), expression), term);
});
let doubling = choice(a, b);
for (let level = 0; level < 60; level++) doubling = choice(seq(doubling, b), seq(doubling, c));

for (const [name, parser, source] of [
  ["a loop inside a failing alternative", many(choice(seq(many(a), b), anyChar)), "a".repeat(3000)],
  ["a loop entered midway", many(choice(seq(many(seq(a, a)), b), anyChar)), "a".repeat(3000)],
  ["bounded repetition", text(many(choice(seq(upToAMillion, b), anyChar))), "a".repeat(6000)],
  ["a long lookahead", many(seq(notFollowedBy(seq(many(a), b)), anyChar)), "a".repeat(3000)],
  ["the textbook grammar", textbook, `${"(".repeat(300)}1${")".repeat(300)}`],
  ["shared nodes", doubling, `a${"c".repeat(60)}`],
])
  t.test(`${name} is linear only because it is memoized`, async (t) => {
    t.equal(verify(parser).strategy, "memoized");
    t.ok(recognize(parser, encode(source), { engine: "interpreted" }).ok);
    t.ok(isLinearOn(parser, source));
    t.notOk(isLinearOn(parser, source, NEVER));
  });
