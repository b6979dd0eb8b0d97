import t from "tap";
import * as c from "../../../src/core/index.ts";
import { Memo } from "../../../src/core/run/memo.ts";
import { TUNING } from "../../../src/core/run/registers.ts";
import { fromPeggy } from "../../../src/parsers/index.ts";
import { outcome } from "../random-grammars.ts";
import { EAGER } from "../whole-parse.ts";

const lists = fromPeggy(`
  file = _ @list _
  list = _ "[" _ @(list / $[0-9]+ "." [0-9]+ / $[0-9]+)|.., _ "," _| (_ ",")? _ "]"
  _    = [ \\n]*`);
const sums = fromPeggy(`
  lines = (@sum "\\n")*
  sum   = term "+" sum / term "-" sum / term
  term  = "(" @sum ")" / [0-9]`);

for (const engine of ["compiled", "interpreted"]) {
  t.test(`${engine}, nothing is remembered for a grammar that only goes back a little`, async (t) => {
    const kept = t.capture(Memo.prototype, "keep", Memo.prototype.keep);
    t.equal(c.verify(lists).strategy, "memoized");
    t.ok(outcome(lists, `[${" [ 12 , 3.5 , [ 7 , ] ] ,\n".repeat(2000)}]`, { engine }).ok);
    t.equal(kept().length, 0);
  });

  t.test(`${engine}, results are remembered only where the input goes far back`, async (t) => {
    const kept = t.capture(Memo.prototype, "keep", Memo.prototype.keep);
    const [plain, deep] = ["1+2\n".repeat(3000), `${"(".repeat(40)}1${")".repeat(40)}\n`];
    t.ok(outcome(sums, plain + deep + plain, { engine }).ok);
    const places = kept().map(({ args }) => args[1] - plain.length);
    t.ok(places.length > 0 && places.every((place) => place >= 0 && place < deep.length), `${places.length} results`);
  });

  t.test(`${engine}, a full table is emptied, and only one that fills again and again ends the parse`, async (t) => {
    const text = `${"(".repeat(12)}1${")".repeat(12)}\n`.repeat(50);
    t.same(outcome(sums, text, { engine, tuning: { ...TUNING, tableEntries: 20 } }), outcome(sums, text, { engine }));
    const deep = `${"(".repeat(30)}1${")".repeat(30)}`;
    const levels = Array.from({ length: 12 }, (_, level) => `r${level} = r${level + 1} "x" / r${level + 1}`);
    const wide = fromPeggy(`${levels.join("\n")}\nr12 = "(" r0 ")" / "1"`);
    t.match(outcome(wide, deep, { engine, tuning: { ...EAGER, tableEntries: 1 } }).fault, {
      code: "too_costly",
      message: /the rule r\d+ is tried again too often/,
      hint: /common beginning once/,
    });
  });

  t.test(`${engine}, a result that is used again counts its depth again`, async (t) => {
    const grammar = fromPeggy('s = n "x" / n "y" / w\nw = "" n / "!" w\nn = "(" n ")" / "1"');
    const text = `${"(".repeat(50)}1${")".repeat(50)}`;
    t.ok(outcome(grammar, text, { engine, tuning: EAGER, maxDepth: 52 }).ok);
    t.has(outcome(grammar, text, { engine, tuning: EAGER, maxDepth: 51 }).fault, { code: "too_deep", offset: 50 });
  });

  t.test(`${engine}, a tape that is full names the rule that filled it`, async (t) => {
    t.intercept(Object.getPrototypeOf(c.recognize(c.eof, c.encode(""), { engine: "interpreted" }).tape), "limit", {
      value: 3000,
    });
    const grammar = fromPeggy('s = "<" body ">"\nbody = ([a-z] ""|300|)*');
    t.match(outcome(grammar, `<${"a".repeat(30_000)}>`, { engine }).fault, {
      code: "too_costly",
      message: /rule body/,
      hint: /as one text/,
    });
  });
}

t.test("a late error in a grammar that backtracks is explained from checkpoints too", async (t) => {
  for (const [grammar, text] of [
    [lists, `[ [ ${"[ 12 , 3.5 ] , ".repeat(20_000)}] `],
    [sums, `${"((1+(2-3))-((4)))\n".repeat(20_000)}(1+`],
  ]) {
    const meter = new c.Meter();
    t.equal(c.recognize(grammar, c.encode(text), { meter }).fault.offset, text.length);
    t.ok(meter.steps < text.length / 2, `${meter.steps} steps`);
  }
});
