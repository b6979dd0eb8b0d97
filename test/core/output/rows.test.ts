import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import * as c from "../../../src/core/index.ts";
import { check } from "../random-grammars.ts";

const field = c.choice(
  c.quoted(c.char("<"), c.concat(c.many(c.choice(c.plainText(c.takeWhile1("ab")), c.noneOf(">")))), c.char(">")),
  c.plainText(c.takeWhile1("12")),
  c.takeWhile(c.noneOf(",\r\n<")),
);
const table = c.endBy(c.sepBy1(field, c.char(",")), c.choice(c.string("\r\n"), c.anyOf("\r\n")));

const cell = fc.constantFrom(
  "",
  "1",
  "12".repeat(20),
  "12".repeat(256),
  "12".repeat(300),
  "<>",
  "<ab>",
  "<a\r\n\rb>",
  'é"\\\t\x01',
  "x".repeat(70_000),
);
const row = fc.tuple(fc.array(cell, { minLength: 2, maxLength: 3 }), fc.constantFrom("\n", "\r\n", "\r"));
const layout = fc.record({
  fields: fc.oneof(
    fc.constant("whole"),
    fc.array(fc.constantFrom("text", "value", "valueOrNull", "number"), { minLength: 2, maxLength: 2 }),
  ),
  gap: fc.constantFrom("", "|", "é".repeat(30)),
  beforeLine: fc.constantFrom(undefined, "#"),
  line: fc.constantFrom(1, 999_999_998, 2 ** 40),
});

function written(text, { fields, gap, beforeLine, line }, engine) {
  const { tape } = c.recognize(table, c.encode(text), { engine });
  const writer = new c.RowWriter({ fields, beforeLine, gaps: fields === "whole" ? [gap, ";"] : [gap, gap, ";"] });
  const out = new c.JsonBuffer({ maxOutputBytes: 2 ** 28 }, 1);
  const [cursor, passed] = [0, 1].map(() => ({ entry: tape.firstChild(c.ROOT), rows: 0, offset: 0, line }));
  writer.write(out, tape, cursor, tape.length);
  writer.pass(tape, passed, tape.length);
  assert.deepEqual([passed.entry, passed.rows], [cursor.entry, cursor.rows]);
  const lines = c.countLines(tape, 0, tape.text.length);
  tape.release();
  return { json: c.decode(out.finish()), rows: cursor.rows, lines };
}

t.test("rows are written with their gaps and lines, up to the first of another width", async (t) => {
  const given = { fields: ["number", "valueOrNull"], gap: "|", beforeLine: "#", line: 2 ** 40 };
  t.same(written("1,<a\nb>\r\n,\n1,<>\n1,2,2\n1,2\n", given, "compiled"), {
    json: `#${2 ** 40}|1|"a\\nb";#${2 ** 40 + 2}|null|null;#${2 ** 40 + 3}|1|"";`,
    rows: 3,
    lines: 6,
  });
});

t.test("both writers give the same", async (t) => {
  t.doesNotThrow(() =>
    check(300, fc.array(row, { maxLength: 5 }), layout, (rows, given) => {
      const text = rows.map(([cells, end]) => cells.join(",") + end).join("");
      assert.deepEqual(written(text, given, "compiled"), written(text, given, "interpreted"));
    }),
  );
});

t.test("a sieve picks the rows that have one of its beginnings, compiled or not", async (t) => {
  const bytes = (letters) => [...c.encode(letters)];
  const sieve = new c.Sieve().with([bytes("1")]).with([bytes("ab"), bytes("b"), bytes(">,")]);
  const lines = ["1", "<1>", "21", "ab,", "<bb>", "ab", "<<1>", "aa,"];
  for (const engine of ["compiled", "interpreted"]) {
    const { tape } = c.recognize(table, c.encode(`${lines.join("\n")}\n`.repeat(5000)), { engine });
    const picked = sieve.pick(tape, 0x3c).map((row) => c.readValue(tape, row).join());
    t.equal(picked.join(" "), Array(5000).fill("1 1 ab, bb").join(" "), engine);
    tape.release();
  }
});
