import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { check } from "../../../core/random-grammars.ts";
import { read } from "../../cases.ts";

const many = "1,2\n".repeat(300);

/** A text, what its first hint must say, and what it must not. */
const HINTS = [
  ["a,b,note\n1,2,\n3,,4,\n5,6,\n", /too many/, /Remove/],
  ["a,b\n1,2\n3,4,\n5,6\n", /ends with ",".*Remove it/],
  ["a,b\n1,2,\n3,4,\n", /Add one to the header too: between/, /Remove/],
  ["id,name\n1,'oak, red'\n", /quote=single/, /double/],
  [`id,name\n${many}1,'oak, red'\n`, /quote=single/],
  ['id name\n1 "oak, red"\n2 "elm, tall"\n', /delimiter=space/, /trim/],
  ['"x";"y"\n"1";"5";"6"\n"2";"7";"8"\n', /header has 2 fields, but the rows have 3/, /skip/],
  ["Account,123\nOwner,Bo\nBank,Nord\n\nDate,Sum,Note\n2024-01-31,5,x\n", /skip=4/, /second table/],
  ["a,b\n1,2\n3,4\n5,6\n7,8\n\nx,y,z\n1,2,3\n", /second table/, /skip/],
  ["Full name\nLee, Ann\nChan, Bo\n", /only column.*delimiter=semicolon/],
  ['id\ttitle\n1\t"Go" West\n2\tx\n', /quote=none/],
  ['id,title\n1,"Go\n2,x\n', /never closed/, /quote=none/],
  ["a,b\n1,2\n# note\n3,4\n", /comment=%23/],
  ["a,b\n#1,2\n#3\n5,6\n7,8\n", /missing/, /comment=/],
  ["a,b,c\n1,x,2\n3,y\n4,z\n5,w,6\n", /ragged=pad/],
  ["a,b,c\n1,x,2\n3,4\n5,w,6\n", /missing/, /ragged/],
  ["a,b\n1,2\n3;4\n5,6\n", /another delimiter/],
  ["a,b\n1,2\n3,“x, y”\n", /Curly/],
  ["```csv\na,b,c\n1,2,3\n4,5,6\n```", /code fence/],
  ['a,b,c\n1,"x,"y"\n', /earlier cell opens a quote/],
  ['a,b,c\n1,x,y\n2,Rod"light, crisp, fine"\n3,x,y', /may be missing before it/],
  ["a,b,c\n1,x,y\n2,x,y\n3 red oak\n4,x,y", /another delimiter/],
  ['{"a":1}\n{"a":1,"b":2}\n', /JSON/],
  ['id,note,n\n0,x,1\n1,"a,5\n2,b,6"\n3,y,7\n', /closed only on a later one/, /missing/],
  ['a,b,c\n"1,2,3"\n"4,""x, y"",6"\n', /whole row is in quotes/, /header/],
  ['a,b,c\n1,he said "no, never",\n', /middle of a cell/, /header/],
  ["a,b,note\n3,,4,\n", /mend the row/, /Add one/],
  ['a,b\n1,"C:\\dir\\"\n2,"say \\"x\\""\n', /doubled/, /escape=/],
  ["rank,name\n#1,Lee, Ann\n2,Bo\n", /too many/, /comment=/],
  ["name,city,zip\nAnn,Oslo\nBo,150\nCy,Rome,1\n", /missing/, /ragged/],
];

for (const [text, wanted, unwanted = /^$/] of HINTS) {
  const hint = read("csv", text).errors?.[0].hint;
  t.ok(wanted.test(hint) && !unwanted.test(hint), `${JSON.stringify(text.slice(0, 60))}: ${hint}`);
}

const CELLS = {
  number: fc.nat(999).map(String),
  date: fc.integer({ min: 10, max: 28 }).map((day) => `2024-01-${day}`),
  word: fc.constantFrom("oak", "elm", "Zoë", "ash tree"),
  prose: fc.constantFrom("oak, red", 'the "old" elm', "fir", "a; b"),
  optional: fc.constantFrom("", "", "note"),
};
const tables = fc
  .array(fc.constantFrom(...Object.keys(CELLS)), { minLength: 2, maxLength: 5 })
  .map((kinds) => ["number", ...kinds])
  .chain((kinds) => fc.array(fc.tuple(...kinds.map((kind) => CELLS[kind])), { minLength: 3, maxLength: 8 }))
  .map((rows) => ({ columns: rows[0].map((_, column) => "id kind name size note more".split(" ")[column]), rows }));

function write(cells, { delimiter = ",", quote = '"', escaped = quote + quote, before = "" } = {}) {
  const needsQuotes = (cell) => [delimiter, ",", '"'].some((sign) => cell.includes(sign));
  return cells
    .map((cell) => (needsQuotes(cell) ? before + quote + cell.replaceAll(quote, escaped) + quote : cell))
    .join(delimiter);
}

const inDialect = (dialect) => (records) => records.map((cells) => write(cells, dialect));
const inRow = (harm) => (records, row, column) =>
  records.map((cells, index) => (index === row ? harm(cells, column % (cells.length - 1)) : write(cells)));
const around = (cells, column, between) => write(cells.slice(0, column + 1)) + between + write(cells.slice(column + 1));

/** Each takes a table's records, a row and a column, and gives its lines. */
const DAMAGE = {
  "spaces between cells": inDialect({ delimiter: " " }),
  "carets between cells": inDialect({ delimiter: "^" }),
  "single quotes": inDialect({ quote: "'" }),
  backslashes: inDialect({ escaped: '\\"' }),
  "spaces before quotes": inDialect({ before: " " }),
  "quotes as text": (records) => records.map((cells) => cells.join("\t")),
  "last cells left out": (records) => records.map((cells) => write(cells).replace(/,+$/, "")),
  "a comment": (records, row) => records.map((cells) => write(cells)).toSpliced(row + 1, 0, "# checked"),
  "a preamble": (records) => ["Account,123", "Owner,Bo", "", ...records.map((cells) => write(cells))],
  "a delimiter lost": inRow((cells, column) => around(cells, column, "")),
  "a delimiter doubled": inRow((cells, column) => around(cells, column, ",,")),
  "a stray quote": inRow((cells, column) => around(cells, column, ',"')),
  "a delimiter at the end": inRow((cells) => `${write(cells)},`),
  "a cell lost": inRow((cells, column) => write(cells.toSpliced(column, 1))),
  "a cell added": inRow((cells, column) => write(cells.toSpliced(column, 0, "x"))),
  "spaces in one row": inRow((cells) => write(cells, { delimiter: " " })),
};

t.test("damage a known table in one way, and what a hint says to do gives it back", async (t) => {
  const cured = new Set();
  t.doesNotThrow(() =>
    check(800, tables, fc.constantFrom(...Object.keys(DAMAGE)), fc.nat(3), fc.nat(4), (table, damage, row, column) => {
      const lines = DAMAGE[damage]([table.columns, ...table.rows], row, column);
      for (const { hint = "", line } of read("csv", lines.join("\n")).errors ?? []) {
        const query = /\w+=[\w%&=]+/.exec(hint)?.[0];
        const obeyed = /Remove it\.$/.test(hint) ? lines.with(line - 1, lines[line - 1].slice(0, -1)) : lines;
        if (!query && obeyed === lines) continue;
        assert.deepEqual(read(`csv?${query ?? ""}`, obeyed.join("\n")).value, table, `${hint}\n${lines.join("\n")}`);
        cured.add(damage);
      }
    }),
  );
  t.match(
    [...cured].sort().join(),
    /comment.*delimiter at the end.*preamble.*backslashes.*carets.*last cells.*single quotes.*spaces before.*spaces between/,
  );
});
