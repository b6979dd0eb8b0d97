import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { parseRecords } from "../../../src/parsers/index.ts";
import { check } from "../../core/random-grammars.ts";
import { inSteps, whole } from "./support.ts";

const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" }).map((all) => all.join(""));
const queryOf = (choices) =>
  fc
    .record(Object.fromEntries(Object.entries(choices).map(([name, values]) => [name, fc.constantFrom(...values)])), {
      requiredKeys: [],
    })
    .map((options) => new URLSearchParams(options));

const ends = ["\n", "\r\n", "\r"];
const rows = ["1,2\n", 'é,"x\ny"\r\n', '"",\n', '3,"q""r"\r'];
const tableText = textOf(
  ...rows,
  ...rows,
  ...rows,
  ...ends,
  ",",
  '"',
  "a,b\n",
  "Total,3\n",
  "# c,d\n",
  "x",
  " ",
  ",\n",
  'u"vw,z"\n',
  "\\",
);

// Detection holds back 200 records, so most tables are longer than that.
const tables = fc.tuple(
  queryOf({
    errors: ["skip"],
    rows: ["objects"],
    types: ["infer"],
    ragged: ["pad"],
    empty: ["null"],
    comment: ["#"],
    header: ["true", "false"],
    trim: ["false", "true"],
    strict: ["false", "true"],
    escape: ["double", "backslash"],
  }).map((query) => `csv?${query}`),
  fc
    .tuple(
      textOf("T\n", "\n", "1,2\n", '"', "1,2\n").map((top) => top.slice(0, 5)),
      fc.constantFrom(0, 205, 205),
      tableText,
    )
    .map(([top, count, text]) => `a,b\n${top.length === 5 && count === 0 ? top : ""}${"1,2\n".repeat(count)}${text}`),
);

const values = ['{"a":1}', '{"a":1,"a":2}', "[\n1,\r\n2\n]", '"é"', "12", "true", "[[[[1]]]]"];
const jsonText = textOf(
  ...values.flatMap((value) => [`${value}\n`, `${value}\r\n`]),
  ...ends,
  " ",
  "\x1e",
  "[",
  '"',
  "x",
  "3",
  `${" ".repeat(450)}1\n`,
);
const json = fc.tuple(
  fc
    .tuple(fc.constantFrom("lines", "sequence"), queryOf({ errors: ["skip"], duplicates: ["error"] }))
    .map(([dialect, query]) => `json?dialect=${dialect}&${query}`),
  jsonText.map((text) => `${"0\n".repeat(70)}${text}`),
);
const lines = fc.tuple(
  queryOf({ errors: ["skip"] }).map((query) => `sexp?each=line&${query}`),
  textOf("(a b)\n", "(é 'x)\r\n", ...ends, " ", "(", "1").map((text) => `${"a".repeat(130)}\n${text}`),
);

const ENCODERS = {
  plain: (text) => Buffer.from(text),
  wide: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  invalid: (text) => Buffer.from(text, "latin1"),
};
const documents = fc
  .tuple(fc.oneof(tables, tables, json, lines), fc.constantFrom("plain", "plain", "plain", "plain", "wide", "invalid"))
  .map(([[route, text], encoding]) => ({ route, text, encoding }));
const sizes = fc.record({
  stepBytes: fc.integer({ min: 5, max: 90 }),
  windowBytes: fc.integer({ min: 1, max: 60 }),
  markEvery: fc.integer({ min: 1, max: 5 }),
});

t.test("no answer depends on where windows, steps and pieces end", async (t) => {
  t.doesNotThrow(() =>
    check(80, documents, sizes, ({ route, text, encoding }, { stepBytes, windowBytes, markEvery }) => {
      const bytes = ENCODERS[encoding](text);
      const wanted = whole(route, bytes, { maxDepth: 3 });
      assert.deepEqual(whole(route, bytes, { maxDepth: 3, windowBytes }), wanted);
      const stepped = inSteps(route, bytes, { maxDepth: 3, stepBytes, windowBytes, markEvery });
      assert.deepEqual(stepped, wanted);
      if (wanted.kind !== "accepted") return;

      // The three forms of the reply tell the same story.
      const records = wanted.ndjson
        .trimEnd()
        .split("\n")
        .slice(1)
        .map((line) => JSON.parse(line));
      const value = JSON.parse(wanted.value);
      assert.deepEqual(
        records.filter((record) => !record.errors).map((record) => record.value),
        value.rows ?? value,
      );
      assert.deepEqual(
        records.filter((record) => record.errors),
        JSON.parse(wanted.rejects),
      );
      assert.equal(records.length, wanted.counts.accepted + wanted.counts.rejected);
    }),
  );
});

t.test("parseRecords yields the records of NDJSON, wherever the chunks are cut", async () => {
  const runs = 30 * Number(process.env.RUNS ?? 1);
  for (const [{ route, text, encoding }, { stepBytes }] of fc.sample(fc.tuple(documents, sizes), {
    numRuns: runs,
    seed: 1,
  })) {
    const bytes = ENCODERS[encoding](text);
    const [grammar, query] = route.split("?");
    const collect = async (size) => {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.subarray(index * size, (index + 1) * size),
      );
      const stream = parseRecords(grammar, chunks, Object.fromEntries(new URLSearchParams(query)));
      const records = [];
      try {
        for await (const record of stream) records.push(record);
        return { records, warnings: stream.warnings };
      } catch (error) {
        return { records, errors: error.errors ?? assert.fail(error) };
      }
    };
    const [cut, wanted] = [await collect(stepBytes - 4), whole(route, bytes)];
    const message = `${route} ${JSON.stringify(text)} ${encoding}`;
    assert.deepEqual(cut, await collect(bytes.length), message);
    assert.equal(cut.errors === undefined, wanted.kind === "accepted", message);
    if (cut.errors) continue;
    const records = wanted.ndjson
      .trimEnd()
      .split("\n")
      .slice(1)
      .map((line) => JSON.parse(line));
    assert.deepEqual(cut, { records, warnings: wanted.warnings }, message);
  }
});
