import { mock } from "node:test";
import t from "tap";
import { keepSpare, takeCells } from "../../../src/core/output/spare-cells.ts";

mock.timers.enable({ apis: ["setTimeout"] });
t.teardown(() => mock.timers.reset());

function isReusedAfter(ms, length) {
  const cells = takeCells(length);
  keepSpare(cells);
  mock.timers.tick(ms);
  return takeCells(length) === cells;
}

t.test("a small array is kept, and a large one only for a moment", async (t) => {
  t.ok(isReusedAfter(5000, 1000));
  t.ok(isReusedAfter(0, 2 ** 24));
  t.notOk(isReusedAfter(5000, 2 ** 24));
});

t.test("an array serves one tape at a time", async (t) => {
  keepSpare(takeCells(10));
  const first = takeCells(10);
  t.not(takeCells(10), first);
});
