import { Readable } from "node:stream";
import t from "tap";
import { Numeral } from "../../../src/index.ts";
import { resolveOptions } from "../../../src/parsers/document/options.ts";
import { entryOf } from "../../../src/parsers/entry-of.ts";
import { fromPeggy, parseRecords } from "../../../src/parsers/index.ts";
import { advance, checkPass, verdictOf } from "../../../src/parsers/records/passes.ts";

async function all(stream, records = []) {
  for await (const record of stream) records.push(record);
  return records;
}

t.test("it takes Node and web streams, and tells the columns, warnings and options", async (t) => {
  const text = "Report;;\na;b;c\n1;2;3\n";
  for (const source of [Readable.from([Buffer.from(text)]), new Blob([text]).stream()]) {
    const stream = parseRecords("csv", source, { rows: "objects", types: "infer" });
    t.same(await all(stream), [{ line: 3, value: { a: 1, b: 2, c: 3 } }]);
    t.match(stream, {
      columns: ["a", "b", "c"],
      warnings: [{ code: "preamble_skipped" }],
      options: { delimiter: "semicolon" },
    });
  }
});

t.test("records come before the stream ends, and leaving the loop closes it", async (t) => {
  let [sent, closed] = [0, false];
  async function* endless() {
    try {
      for (;;) yield Buffer.from(`${sent++},x\n`);
    } finally {
      closed = true;
    }
  }
  for await (const { line } of parseRecords("csv", endless())) if (line === 500) break;
  t.same([sent, closed], [500, true]);
});

t.test("the first fault is thrown after the records before it", async (t) => {
  const records = [];
  const stream = parseRecords(fromPeggy("n = $[0-9]+"), [Buffer.from("1\nx\n2\ny")], { each: "line" });
  await t.rejects(all(stream, records), { code: "syntax", errors: { 0: { line: 2 }, length: 1 } });
  t.same(records, [{ line: 1, value: "1" }]);
  const long = [Buffer.from("a\n1234567890\n")];
  await t.rejects(all(parseRecords("csv", long, {}, { maxRecordBytes: 9 })), { code: "too_large" });
  for (const before of ["", "a,b\n"]) {
    const unclosed = [Buffer.from(`${before}1,"x\n${"2,y\n".repeat(50)}`)];
    const cause = new RegExp(`line ${before ? 2 : 1} has a quote that is not closed within the 99 bytes`);
    await t.rejects(all(parseRecords("csv", unclosed, {}, { maxRecordBytes: 99 })), cause);
  }
  await t.rejects(all(parseRecords("csv", long, { types: "infer" }, { maxRecordBytes: 12 })), /types=infer/);
});

t.test("a number that a double would change is a Numeral", async (t) => {
  const text = '{"__proto__": [9007199254740995, 4.50, 0.30000000000000004, 1e999, "1e999"]}';
  const [{ value }] = await all(parseRecords("json", [Buffer.from(text)], { dialect: "lines" }));
  t.strictSame(Object.values(value), [
    [new Numeral("9007199254740995"), 4.5, 0.1 + 0.2, new Numeral("1e999"), "1e999"],
  ]);
});

t.test("the caller's mistakes", async (t) => {
  t.throws(() => parseRecords("json", []), { code: "invalid_option", message: /each/ });
  t.throws(() => parseRecords("csv", [], {}, { maxBytes: 1 }), /unknown limit/);
  await t.rejects(all(parseRecords("csv", ["a,b"])), /reads bytes/);
});

t.test("offsets and lines stay right past 2³²", async (t) => {
  const entry = entryOf("csv");
  const pass = checkPass(resolveOptions(entry, {}));
  const start = Buffer.from(`a,b\n${"1,2\n".repeat(300)}`);
  advance(entry, pass, start, false, { maxDepth: 9 });
  pass.place = { line: 2 ** 33, column: 1, offset: 2 ** 35 };
  advance(entry, pass, Buffer.concat([start.subarray(pass.position), Buffer.from('1,2\n1,"x"y')]), true, {
    maxDepth: 9,
  });
  t.match(verdictOf(pass).errors, [
    { line: 2 ** 33 + 1, column: 6, offset: 2 ** 35 + 9, openedAt: { offset: 2 ** 35 + 6 } },
  ]);
});
