import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { andThen, grade, grades, orElse } from "../../../src/core/grammar/grade.ts";
import { bind, choice, map, parsePrefix, pure, seq, verify } from "../../../src/core/index.ts";
import { build, check, grammar, input } from "../random-grammars.ts";

const NECESSITIES = ["never", "possibly", "always"];
const all = NECESSITIES.flatMap((errors) => NECESSITIES.map((consumes) => grade(errors, consumes)));
const triples = all.flatMap((f) => all.flatMap((g) => all.map((h) => [f, g, h])));

t.test("sequence and choice are associative, and pure is the unit of sequence", async (t) => {
  for (const combine of [andThen, orElse])
    t.same(
      triples.map(([f, g, h]) => combine(combine(f, g), h)),
      triples.map(([f, g, h]) => combine(f, combine(g, h))),
    );
  t.same(
    all.map((g) => [andThen(grades.pure, g), andThen(g, grades.pure)]),
    all.map((g) => [g, g]),
  );
});

t.test("every grade, and every certificate's, is true of what the parser does", async (t) => {
  const FAILED = Symbol("failed");
  let claims = 0;
  check(250, grammar, fc.array(input, { minLength: 3, maxLength: 3 }), (description, texts) => {
    for (const part of build(description).parts) {
      const caught = choice(part, pure(FAILED));
      const certified = verify(part).grade;
      for (const text of texts) {
        const result = parsePrefix(caught, text);
        // `commit` ended the parse, which is neither failure nor success.
        if (!result.ok) continue;
        for (const { errors, consumes } of [part.grade, certified]) {
          claims++;
          assert.notEqual(errors, result.value === FAILED ? "never" : "always");
          if (result.value !== FAILED) assert.notEqual(consumes, result.rest === text ? "always" : "never");
        }
      }
    }
  });
  t.ok(claims > 10_000);
});

const parser = grammar.map((description) => build(description).parser);
const wrap = (value) => ({ value });
const pair = (value) => [value, value];

for (const [law, sides] of Object.entries({
  "functor identity": (p) => [map(p, (x) => x), p],
  "functor composition": (p) => [map(map(p, wrap), pair), map(p, (x) => pair(wrap(x)))],
  "applicative identities": (p) => [map(seq(pure(0), p, pure(0)), ([, x]) => x), p],
  "applicative associativity": (p, q, r) => [
    map(seq(seq(p, q), r), ([[x, y], z]) => [x, y, z]),
    map(seq(p, seq(q, r)), ([x, [y, z]]) => [x, y, z]),
  ],
  "monad left unit": (p) => [bind(pure(1), (x) => seq(pure(x), p), p.grade), seq(pure(1), p)],
  "monad right unit": (p) => [bind(p, pure, grades.pure), p],
  "monad associativity": (p, q, r) => {
    const [f, g] = [(x) => seq(pure(x), q), (y) => seq(pure(y), r)];
    return [bind(bind(p, f, q.grade), g, r.grade), bind(p, (x) => bind(f(x), g, r.grade), andThen(q.grade, r.grade))];
  },
}))
  t.test(law, async (t) => {
    const seen = ({ ok, value, rest, errors }) => ({ ok, value, rest, offset: errors?.[0].offset });
    t.doesNotThrow(() =>
      check(60, parser, parser, parser, fc.array(input, { minLength: 4, maxLength: 4 }), (p, q, r, texts) => {
        const [left, right] = sides(p, q, r);
        assert.deepEqual(left.grade, right.grade);
        for (const text of texts) assert.deepEqual(seen(parsePrefix(left, text)), seen(parsePrefix(right, text)));
      }),
    );
  });
