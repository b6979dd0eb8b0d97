import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { fieldOf } from "../../../src/core/compile/fields.ts";
import { inferFirstBytes } from "../../../src/core/compile/first-bytes.ts";
import * as c from "../../../src/core/index.ts";
import { RFC_4180 } from "../../../src/parsers/formats/csv/dialect.ts";
import { wholeRecords } from "../../../src/parsers/formats/csv/grammar.ts";
import { fromPeggy } from "../../../src/parsers/index.ts";
import { check, outcome } from "../random-grammars.ts";

/** The separators of the loops whose items are fields. */
function separatorsIn(parser) {
  const { parts } = c.planOf(parser.node);
  const firstBytes = inferFirstBytes(parts);
  const fields = parts.map(({ node, children }) => node.kind === "loop" && fieldOf(children[0], firstBytes));
  return fields.flatMap((field) => (field ? String.fromCharCode(field.separator) : []));
}

t.test("the cells of CSV are fields, and so are those of a grammar file", async (t) => {
  t.same(separatorsIn(wholeRecords(RFC_4180, false)), [","]);
  t.same(separatorsIn(wholeRecords({ ...RFC_4180, delimiter: "\t" }, true)), ["\t"]);
  t.same(separatorsIn(fromPeggy('row = (";" @cell)*\ncell = $[^;\\n]*')), [";"]);
});

const letters = fc.subarray([..."ab,;é😀"], { minLength: 1 }).map((some) => some.join(""));
const set = fc.tuple(letters, fc.boolean()).map(([some, negated]) => (negated ? c.noneOf(some) : c.anyOf(some)));
const nothing = c.text(c.seq());
const { cell } = fc.letrec((tie) => {
  const two = fc.tuple(tie("cell"), tie("cell"));
  return {
    cell: fc.oneof(
      { maxDepth: 2 },
      { weight: 6, arbitrary: fc.oneof(set, fc.constant(c.noneOf(",;"))).map(c.takeWhile) },
      set.map(c.takeWhile1),
      set,
      fc.constant(nothing),
      { weight: 3, arbitrary: two.map(([a, b]) => c.choice(a, b)) },
      two.map(([a, b]) => c.text(c.seq(a, b))),
      two.map(([a, b]) => c.preceded(a, b)),
      two.map(([a, b]) => c.terminated(a, b)),
      fc.tuple(tie("cell"), set).map(([a, b]) => c.classify(a, c.takeWhile1(b), nothing)),
      tie("cell").map((a) => c.seq(a)),
    ),
  };
});
const piece = fc.tuple(fc.constantFrom(..."ab,,,;é😀x", "a,", "é,,"), fc.constantFrom(1, 1, 1, 2, 28, 56, 64, 500));
const text = fc.array(piece, { maxLength: 14, size: "max" }).map((all) => all.map(([s, n]) => s.repeat(n)).join(""));

t.test("both engines agree on loops whose items are fields, or nearly", async (t) => {
  let fields = 0;
  check(400, cell, fc.array(text, { minLength: 4, maxLength: 4 }), (item, texts) => {
    const rows = c.sepBy(c.sepBy1(item, c.char(",")), c.char(";"));
    if (separatorsIn(rows).length > 0) fields++;
    for (const source of texts)
      for (const prefix of [true, false])
        assert.deepEqual(outcome(rows, source, { prefix }), outcome(rows, source, { prefix, engine: "interpreted" }));
  });
  t.ok(fields > 60, `${fields} had fields`);
});

t.test("a late error among fields is explained from a checkpoint", async (t) => {
  const meter = new c.Meter();
  const source = c.encode(`${"12,".repeat(100_000)}x`);
  const { fault } = c.recognize(c.sepBy(c.takeWhile("12"), c.char(",")), source, { meter });
  t.equal(fault.offset, source.length - 1);
  t.ok(meter.steps < source.length / 10, `${meter.steps} steps`);
});

t.test("fields that fill the tape are read again with more room", async (t) => {
  const nested = c.many(c.choice(c.seq(c.seq(c.seq(c.char("x")))), c.many1(c.preceded(c.char(","), c.takeWhile("a")))));
  t.equal(outcome(nested, "x".repeat(250_000) + ",".repeat(750_000)).value.at(-1).length, 750_000);
});
