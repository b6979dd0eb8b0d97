import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { stringify, verify } from "../../../src/core/index.ts";
import { build, check, grammar, input, outcome } from "../random-grammars.ts";

t.test("the interpreter agrees with a naive PEG evaluator, in value and in error position", async (t) => {
  const seen = { deterministic: 0, memoized: 0, dynamic: 0, accepted: 0, rejected: 0 };
  check(1200, grammar, fc.array(input, { minLength: 6, maxLength: 6 }), (description, texts) => {
    const { parser, naive } = build(description);
    seen[verify(parser).strategy]++;
    for (const text of texts) {
      const wanted = naive(text);
      if (!wanted) continue;
      const got = outcome(parser, text, { engine: "interpreted", prefix: true });
      seen[got.ok ? "accepted" : "rejected"]++;
      if (!wanted.ok) assert.deepEqual([got.ok, got.fault?.offset], [false, wanted.furthest]);
      else assert.deepEqual(got, { ok: true, end: wanted.end, value: wanted.value, json: stringify(wanted.value) });
    }
  });
  for (const [kind, count] of Object.entries(seen)) t.ok(count > 100, `${count} cases were ${kind}`);
});
