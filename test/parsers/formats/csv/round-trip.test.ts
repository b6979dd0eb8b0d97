import assert from "node:assert/strict";
import fc from "fast-check";
import iconv from "iconv-lite";
import t from "tap";
import { check } from "../../../core/random-grammars.ts";
import { read } from "../../cases.ts";

const MARKS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|" };

const cell = fc.string({ unit: fc.constantFrom(...'ab1é€ ,;\t|"\\#\r\n'), maxLength: 5 });
const table = fc
  .integer({ min: 1, max: 5 })
  .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 6 }));
const dialect = fc.record({
  delimiter: fc.constantFrom(...Object.keys(MARKS)),
  escape: fc.constantFrom("double", "backslash"),
  lineEnds: fc.array(fc.constantFrom("\n", "\r\n", "\r"), { minLength: 1, maxLength: 2 }),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "windows-1252"),
  rows: fc.constantFrom("arrays", "objects"),
  ...Object.fromEntries(
    ["mark", "quoteAll", "lastLineEnd", "sepLine", "title", "trim", "strict"].map((flag) => [flag, fc.boolean()]),
  ),
});

t.test(
  "a random table, in a random dialect and encoding, reads back the same, and again from meta.options",
  async (t) => {
    t.doesNotThrow(() =>
      check(600, table, dialect, (rows, how) => {
        const columns = rows[0].map((_, index) => `name${index}`);
        const escaped = (text) =>
          how.escape === "double" ? text.replaceAll('"', '""') : text.replace(/["\\]/g, "\\$&");
        const written = (text) => (how.quoteAll || !/^[\wé€\\]+$/.test(text) ? `"${escaped(text)}"` : text);
        const padded = (text) => (how.trim ? `  ${text} ` : text);
        const above = how.strict
          ? []
          : [how.sepLine && `sep=${MARKS[how.delimiter]}`, how.title && columns.length > 2 && "A title"].filter(
              Boolean,
            );
        const lines = [
          ...above,
          ...[columns, ...rows].map((row) => row.map(written).map(padded).join(MARKS[how.delimiter])),
        ];
        const text = lines
          .map(
            (line, index) =>
              line + (index < lines.length - 1 || how.lastLineEnd ? how.lineEnds[index % how.lineEnds.length] : ""),
          )
          .join("");
        const marked = how.mark && how.encoding !== "windows-1252";
        const bytes = iconv.encode(text, how.encoding, { addBOM: marked });

        const query = new URLSearchParams({
          ...{ escape: how.escape, rows: how.rows, trim: how.trim, strict: how.strict },
          ...(how.strict && { delimiter: how.delimiter }),
          ...(!marked && { encoding: how.encoding }),
        });
        const result = read(`csv?${query}`, bytes);
        const asObject = (row) => Object.fromEntries(row.map((value, index) => [columns[index], value]));
        const wanted = { columns, rows: how.rows === "objects" ? rows.map(asObject) : rows };
        assert.deepEqual(result.value ?? result.errors, wanted);
        assert.deepEqual(read(`csv?${new URLSearchParams(result.options)}`, bytes).value, wanted);
      }),
    );
  },
);
