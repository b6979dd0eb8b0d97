import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Meter } from "../../../../src/core/index.ts";
import { resolveOptions } from "../../../../src/parsers/document/options.ts";
import { defaultLimits, readDocument } from "../../../../src/parsers/document/read-document.ts";
import { tableEntry } from "../../../../src/parsers/notations/table/index.ts";
import { Cell, Engine } from "../../../../src/parsers/notations/table/types/cell.ts";
import { momentType } from "../../../../src/parsers/notations/table/types/dates.ts";
import { check } from "../../../core/random-grammars.ts";
import { read } from "./support.ts";

/** Each field, and cells for it: its own values first, then those that are converted, tidied, missing or bad. */
const FIELDS = [
  [{ type: "integer", constraints: { maximum: 50 } }, ["7", "-3", '"12"', "+4", " 5", "6.0", "-99", "51", "x"]],
  [{ type: "number" }, ["1.50", "2e3", ".5", "nan", "-99", "1.2.3"]],
  [{ type: "date" }, ["2024-02-29", "1999-12-31", "2024-01-31 ", "2023-02-29"]],
  [{ type: "datetime", format: "%FT%T%z" }, ["2024-01-31T09:05:00Z", "2024-1-3T9:05:00+0100", "2024-01-31T09:05:00"]],
  [{ type: "boolean" }, ["true", "false", "1", "FALSE", "yes"]],
  [{ constraints: { maxLength: 9 } }, ["Zoë", "a\\b", '"a,b"', '"a ""b"""', '"a\nb"', '""', "far too long"]],
] as const;

const schema = JSON.stringify({
  fields: [{ name: "id" }, ...FIELDS.map(([field], at) => ({ name: `f${at}`, ...field }))],
  missingValues: ["", "-99"],
  uniqueKeys: [["id"], ["id", "f0"]],
});
const [compiled, interpreted] = [false, true].map((how) => tableEntry("x", schema, { interpreted: how }).entry);

function outcome(entry, text, given, context) {
  const options = resolveOptions(entry, given);
  const { json, rejects, ...rest } = readDocument(entry, Buffer.from(text), options, { ...defaultLimits, ...context });
  return { ...rest, json: String(Buffer.from(json ?? [])), rejects: String(Buffer.from(rejects ?? [])) };
}

const cells = FIELDS.map(([, texts]) => fc.oneof(fc.constantFrom(texts[0], texts[1]), fc.constantFrom("", ...texts)));
const line = fc
  .tuple(fc.tuple(fc.nat(300), ...cells), fc.constantFrom(7, 7, 7, 7, 7, 7, 3, 0))
  .map(([row, width]) => row.slice(0, width).join());
const HEADER = "id,f0,f1,f2,f3,f4,f5";

t.test("columns that are sifted and written in runs give what one row at a time gives", async (t) => {
  // Enough for every grammar to be compiled, and for a window to need several batches.
  const warm = `${HEADER}\n${"\n,,,,,,x".repeat(2500)}${"\n,+1,.5,2024-01-31,2024-1-3T9:05:00Z,1,".repeat(1000)}`;
  t.equal(JSON.parse(outcome(compiled, warm, {}, {}).json).rows.length, 3500);

  const options = fc.record(
    { errors: fc.constant("skip"), ragged: fc.constant("pad"), empty: fc.constant("null"), strict: fc.constant(true) },
    { requiredKeys: [] },
  );
  t.doesNotThrow(() =>
    check(40, fc.array(line, { maxLength: 40, size: "max" }), options, fc.boolean(), (lines, given, ndjson) => {
      const text = [HEADER, ...lines].join("\n");
      assert.deepEqual(
        outcome(compiled, text, { ...given }, { ndjson }),
        outcome(interpreted, text, { ...given }, { ndjson, windowBytes: 1 }),
      );
    }),
  );
});

t.test("a table may be read while another reports a reject", async (t) => {
  const text = `${HEADER}\n1,+1,,,,,\n2,x,,,,,\n3,+3,,,,,\n`;
  const onReject = () => outcome(compiled, `${HEADER}\n7,+7,,,,,\n8,+8,,,,,\n9,+9,,,,,\n`, {}, {});
  t.same(outcome(compiled, text, { errors: "skip" }, { onReject }), outcome(compiled, text, { errors: "skip" }, {}));
});

t.test("the grammar of dates knows the length of every month", async (t) => {
  const pair = (number) => String(number).padStart(2, "0");
  const years = Array.from({ length: 125 }, (_, at) => (at < 100 ? 1900 + at : 100 * (at - 99)));
  const days = [
    ...years.map((year) => `${String(year).padStart(4, "0")}-02-29`),
    ...Array.from({ length: 48 }, (_, at) => `2023-${pair(1 + (at >> 2))}-${28 + (at & 3)}`),
  ];
  const { rows } = read({ fields: [{ name: "a", type: "date" }] }, `a\n${days.join("\n")}`, "errors=skip");
  t.same(
    rows.map(({ a }) => a),
    days.filter((day) => new Date(day).toISOString().startsWith(day)),
  );
});

t.test("a cell that is no date has few and small grammars verified", async (t) => {
  function stepsFor(text) {
    const meter = new Meter();
    const cell = Cell.of(text, new Engine(undefined, meter));
    for (const { read } of momentType("date").saved) t.notOk(read(cell));
    return meter.steps;
  }
  t.ok(stepsFor("soon") < 500_000);
  t.ok(stepsFor("at 9:05") < 1_250_000);
});
