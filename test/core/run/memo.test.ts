import t from "tap";
import { Memo, UNKNOWN } from "../../../src/core/run/memo.ts";

t.test("a loop's end is filled in at the start of each iteration, and only there", async (t) => {
  const memo = new Memo();
  memo.set(0, 0, 2);
  memo.set(0, 2, 500);
  memo.closeLoop(0, 0, 500, 900);
  t.same(
    [0, 1, 2, 500].map((position) => memo.get(0, position)),
    [900, UNKNOWN, 900, 900],
  );
});

t.test("memory is capped, and what lies behind is reused", async (t) => {
  const fill = (memo, each) => {
    for (let position = 0; position < 128 * 600; position += 128) {
      each(position);
      for (let slot = 0; slot < 1000; slot++) memo.set(slot, position, 1);
    }
  };
  t.throws(() => fill(new Memo(), () => {}), { fault: { code: "too_costly" } });
  const memo = new Memo();
  fill(memo, (position) => memo.forgetBefore(position));
  t.same([memo.get(7, 0), memo.get(7, 128 * 599), memo.get(7, 128 * 599 + 1)], [UNKNOWN, 1, UNKNOWN]);
});
