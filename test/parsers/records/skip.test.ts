import t from "tap";
import { Meter } from "../../../src/core/index.ts";
import { RFC_4180 } from "../../../src/parsers/formats/csv/dialect.ts";
import { Scanner } from "../../../src/parsers/formats/csv/scanner.ts";
import { fromPeggy, parseDocument } from "../../../src/parsers/index.ts";
import { nextLine } from "../../../src/parsers/records/windows.ts";
import { cases, read } from "../cases.ts";
import { inSteps, whole } from "./support.ts";

const { accepts, writes, rejects } = cases(t);

/** The good records, and the line, text and code of each bad one. */
function skips(route, input, good, ...bad) {
  const result = read(`${route}${route.includes("?") ? "&" : "?"}errors=skip`, input);
  const found = result.errors ?? [
    result.value.rows ?? result.value,
    ...result.rejects.map(({ line, text, errors }) => [line, text, errors[0].code]),
  ];
  t.strictSame(found, [good, ...bad], `${route} ${JSON.stringify(input.slice(0, 60))}`);
}

t.comment("csv");
const [one, two] = [
  ["1", "x"],
  ["2", "y"],
];
skips("csv", "a,b\n1,x\n", [one]);
skips("csv", 'a,b\r\n0,"w\r\n1,x\r\n2,"y"\r\n3', [one, two], [2, '0,"w', "syntax"], [5, "3", "column_count"]);
skips("csv", 'a;b\n"0;w\n1;x\n2;y', [one, two], [2, '"0;w', "syntax"]);
skips("csv", 'a,b\n"0,w\n1,x\n2,y"', [one, ["2", 'y"']], [2, '"0,w', "syntax"]);
skips("csv", 'a,b\n0,"v\nw",z\n1,x\n', [one], [2, '0,"v\nw",z', "column_count"]);
skips("csv", 'a,b\n0"oak, red"\n1,x\n', [one], [2, '0"oak, red"', "syntax"]);
skips("csv?header=false", "0\n1,x\n2,y", [one, two], [1, "0", "column_count"]);
skips("csv?strict=true", 'a,b\n0",w\n\n1,x', [one], [2, '0",w', "syntax"], [3, "", "column_count"]);
skips("csv?types=infer", "a,b\nz\n1,x", [[1, "x"]], [2, "z", "column_count"]);
rejects("csv?errors=skip", "a,b\n1\n2\n", { code: "column_count", line: 2 });
rejects("csv?errors=skip", '"a,b\n1,2\n', { code: "syntax" });
t.match(read("csv?errors=skip", 'a,b\n1,x\n2,"y\n3,z').rejects[0].errors, [
  { line: 3, column: 5, row: 2, found: "\n", openedAt: { line: 3, column: 3 }, message: /the end of the line$/ },
]);
t.equal(read("csv?errors=skip", `a,b\n1,2\n${"1\n".repeat(500)}`).rejects.length, 500);

t.comment("a header that all the rows outvote");
const rows = "1,2,3,4\n".repeat(10);
for (const [header, columns, rejected] of [
  ["a,,b,c,d", "a b c d", 0],
  ['"a,b,c,d', "a b c d", 0],
  ["ab,c,d", "column1 column2 column3 column4", 1],
]) {
  const { value, rejects: bad, codes } = read("csv?errors=skip", `${header}\n${rows}`);
  t.same(
    [value.columns.join(" "), value.rows.length, bad.length, codes.at(-1)],
    [columns, 10, rejected, "header_damaged"],
  );
  t.equal(read("csv", `${header}\n${rows}`).ok, false);
}

t.comment("json");
skips("json?dialect=lines", '1\n {"a":\r\n\n[2]\n3 4', [1, [2]], [2, ' {"a":', "syntax"], [5, "3 4", "syntax"]);
skips("json?dialect=lines&duplicates=error", '{"a":1,"a":2}\n \n2', [2], [1, '{"a":1,"a":2}', "duplicate_key"]);
skips("json?dialect=lines", `1\n${"[".repeat(10_001)}\n2`, [1, 2], [2, "[".repeat(10_001), "too_deep"]);
skips(
  "json?dialect=sequence",
  '{\n "a": [\n  {x}\n ]\n}\n{\n "a": 1\n}',
  [{ a: 1 }],
  [1, '{\n "a": [\n  {x}\n ]\n}', "syntax"],
);
skips(
  "json?dialect=sequence",
  '\x1e{"a":\x1e[1]\n\x1e12\x1e3\n',
  [[1], 3],
  [1, '{"a":', "syntax"],
  [2, "12", "syntax"],
);
skips("json?dialect=sequence", '{"a":\n{"b":1}\n{"c":2}', [{ b: 1 }, { c: 2 }], [1, '{"a":', "syntax"]);
writes("json?dialect=sequence", '{"a": 1.0}[2]"x"3 true\n', '[{"a": 1.0},[2],"x",3,true]');
accepts("json?dialect=sequence", " \n", []);
for (const text of ["01", "1-2", "truefalse", "1,2", "[1"]) rejects("json?dialect=sequence", text, { code: "syntax" });
rejects("json?dialect=sequence&duplicates=error", '1 {"a":1,"a":2}', { code: "duplicate_key", column: 10 });

t.comment("the dialect that a hint names reads several documents");
for (const [route, text, dialect] of [
  ["json", "{}\n{}", "lines"],
  ["json", "{} {}", "sequence"],
  ["json", "{}\n{}\n{\n}", "sequence"],
  ["json", "\x1e{}\n", "sequence"],
  ["json", "{},\n{}", undefined],
  ["json?dialect=lines", "{\n}\n{\n}", "sequence"],
  ["json?dialect=lines", '{"a":\n{}', undefined],
])
  t.equal(/dialect=(\w+)[;.]/.exec(read(route, text).errors[0].hint)?.[1], dialect, JSON.stringify(text));

t.comment("each=line");
skips("arithmetic?each=line", "1+2\r\n1/0\n \n2^3", [3, 8], [2, "1/0", "division_by_zero"]);
skips("arithmetic?each=line", `${"1".repeat(100_001)}\n1`, [1], [1, "1".repeat(100_001), "too_large"]);
accepts("sexp?each=line", "'a\n'b", [[{ symbol: "'a" }], [{ symbol: "'b" }]], "looks_like_lisp");
t.match(read("lambda?each=line", "x\n(y\n)").errors, [
  { line: 2, column: 3, offset: 4, openedAt: { line: 2, column: 1 } },
  { line: 3 },
]);
t.equal(parseDocument(fromPeggy("word = $[a-z]+"), "a\nb", { each: "line" }).json, '["a","b"]');
t.throws(() => read("json?errors=skip", "1"), { code: "invalid_option", message: /each=line/ });

t.comment("NDJSON");
t.equal(
  whole("csv?rows=objects", 'a\n"x\ny"\nz').ndjson,
  '{"grammar":"csv","columns":["a"]}\n{"line":2,"value":{"a":"x\\ny"}}\n{"line":4,"value":{"a":"z"}}\n',
);
t.equal(
  whole("json?dialect=sequence", "\n[\r\n1]2").ndjson,
  '{"grammar":"json"}\n{"line":2,"value":[1]}\n{"line":3,"value":2}\n',
);
t.equal(whole("json", "[\n1]").ndjson, '{"grammar":"json"}\n{"line":1,"value":[ 1]}\n');

t.test("one record has a limit, and an open quote that passes it costs its line", async (t) => {
  const limits = { stepBytes: 500, maxRecordBytes: 100 };
  const long = "x".repeat(200);
  for (const [route, text] of [
    ["csv", `a\n${long}`],
    ["csv?errors=skip", `a\n1\n${long}`],
    ["csv", `a\n"${"x\n".repeat(100)}"`],
    ["json?dialect=lines", `1\n"${long}"`],
    ["json?dialect=sequence", `1\n"${long}"`],
    ["sexp?each=line", `1\n${long}`],
  ])
    t.match(inSteps(route, text, limits), { kind: "too_large", detail: /line [23] .*100 bytes/ }, route);
  const stray = `a,b\n"1,2\n${"3,4\n".repeat(300)}`;
  t.same(inSteps("csv?errors=skip", stray, limits), whole("csv?errors=skip", stray));
});

t.test("a fault matters more than the size of the reply", async (t) => {
  t.equal(read("csv", `a,b\n${"1,2\n".repeat(100)}1`, { maxReplyBytes: 100 }).errors[0].code, "column_count");
  t.equal(read("csv?errors=skip", "a,b\n1,2\n1\n1\n", { maxReplyBytes: 100 }).errors[0].code, "too_large");
});

t.test("work is linear however many records are bad", async (t) => {
  function scanSteps(text) {
    const meter = new Meter();
    const scanner = new Scanner(
      { text, base: 0, last: true, maxRecordBytes: Infinity, meter, engine: "interpreted" },
      RFC_4180,
      false,
    );
    for (let at = 0; at < text.length; at = nextLine(text, at)) scanner.scan(at, text.length, 1);
    return meter.steps;
  }
  function sequenceSteps(text) {
    const meter = new Meter();
    whole("json?dialect=sequence&errors=skip", text, { meter });
    return meter.steps;
  }
  // Each of these lines opens a record that runs to the end of the text.
  for (const [steps, line] of [
    [scanSteps, 'a","b\n'],
    [sequenceSteps, "[\n"],
  ]) {
    const [small, large] = [900, 9000].map((count) => steps(Buffer.from(line.repeat(count))));
    t.ok(small > 0 && large < 12 * small, `${JSON.stringify(line)}: ${small} steps, then ${large}`);
  }
});

t.match(
  read("csv?errors=skip", 'id,note,n\n1,"a,5\n2,b,6\n3,c\n4,d,1\n5,e,9"\n6,f,1\n'),
  { rejects: [{ text: '1,"a,5' }, { text: "3,c" }], value: { rows: [["2"], ["4"], ["5"], ["6"]] } },
  "a stray quote costs only its line, even if it reaches past another bad row",
);
