import Ajv from "ajv/dist/2020.js";
import t from "tap";
import { fromTableSchema, parseDocument } from "../../../../src/parsers/index.ts";
import { column, inCsv, read } from "./support.ts";

const format = (type, format) => ({ type, format });
const same = (...cells) => Object.fromEntries(cells.map((cell) => [cell, JSON.stringify(cell)]));
const json = (...cells) => Object.fromEntries(cells.map((cell) => [cell, cell]));

/** A field, good cells with the JSON of their values, and bad cells. */
const CASES = [
  [{}, same(" a ", 'say "hi"\\', "007", "é\n😀"), []],
  [{ type: "any" }, same("1", "true"), []],
  [format("string", "email"), same("a.b+c@d-e.example", "zoë@exämple.de"), ["a@b", "a b@c.de", "a..b@c.de", "a@-b.de"]],
  [
    format("string", "uri"),
    same("https://a.b/c?d=%20#e", "urn:isbn:1", "http://é.fr/é"),
    ["www.a.b", "http://a b", "a:%2"],
  ],
  [format("string", "binary"), same("aGk=", "aA==", "aGVs"), ["aGk", "a===", "aG k="]],
  [format("string", "uuid"), same("123E4567-e89b-42d3-a456-426614174000"), ["123e4567e89b42d3a456426614174000"]],
  [
    { type: "number" },
    {
      ...json("4.50", "-0.0", "1E+400", "9007199254740995"),
      "+007.10": "7.10",
      ".5": "0.5",
      "-5.": "-5",
      nan: '"NaN"',
      "-INF": '"-INF"',
    },
    [".", "-", "1e", "1,5", "1.2.3", "0x10", "1_000", "e5", "--1", "1 "],
  ],
  [
    { type: "number", decimalChar: ",", groupChar: "." },
    { "1.234.567,80": "1234567.80", "-,5": "-0.5", "1.234": "1234", "12.34.567": "1234567", "1,5e3": "1.5e3" },
    ["1.5", "1.2345", "0.123", "1,2,3"],
  ],
  [{ type: "number", decimalChar: "·", groupChar: " " }, { "1\u202f234·5": "1234.5" }, ["1.5"]],
  [
    { type: "number", bareNumber: false },
    {
      "€95": "95",
      "95.5 %": "95.5",
      "-$3": "-3",
      "EUR -3": "-3",
      "$.5": "0.5",
      "Rs.500": "500",
      "5EUR": "5",
      "5 m²": "5",
      "5 t-shirts": "5",
    },
    ["(95)", "95-", "–5", "1 of 2", "EUR", "$1,234", "€,50", "95 €-", "\u20115", "—5", "1 ½", "10²"],
  ],
  [
    { type: "integer" },
    { ...json("-12", "123456789012345678901234567890"), "+007": "7", "-0": "0" },
    ["1.5", "7.0", "1e3", "NaN"],
  ],
  [{ type: "integer", groupChar: ",", bareNumber: false }, { "$1,000": "1000" }, ["1,00", "$1.5"]],
  [{ type: "boolean" }, { True: "true", 0: "false" }, ["yes", "tRUE", "2"]],
  [{ type: "boolean", trueValues: ["oui"], falseValues: ["non"] }, { oui: "true", non: "false" }, ["true", "OUI"]],
  [{ type: "object" }, { ...json('{"b":1.50,"a":[]}'), '{\n"a":1}': '{"a":1}' }, ["[]", "{a:1}", "{} {}"]],
  [{ type: "array" }, json('[1, "a"]', " []"), ["{}", "[1,]", "[".repeat(101) + "]".repeat(101)]],
  [{ type: "list" }, { 'a, "b",': '["a"," \\"b\\"",""]' }, []],
  [{ type: "list", itemType: "number", delimiter: "||" }, { "1.0|| +2||INF": '[1.0,2,"INF"]' }, ["1||", "1|2"]],
  [{ type: "list", itemType: "date" }, { "2024-01-31,2024-02-29": '["2024-01-31","2024-02-29"]' }, ["2023-02-29"]],
  [
    { type: "date" },
    same("2024-02-29", "0001-01-01", "2000-02-29"),
    ["1900-02-29", "2024-04-31", "2024-13-01", "2024-1-1", "0000-01-01"],
  ],
  [{ type: "time" }, same("23:59:59", "09:05:00.120-05:00"), ["24:00:00", "09:05", "09:60:00"]],
  [
    { type: "datetime" },
    same("2024-01-31T09:05:00", "2024-01-31T09:05:00.300Z"),
    ["2024-01-31", "2024-01-31 09:05:00"],
  ],
  [
    format("date", "fmt:%d/%m/%y"),
    { "3/2/68": '"2068-02-03"', "03/02/69": '"1969-02-03"' },
    ["30/02/24", "03/02/2024"],
  ],
  [format("date", "%A, %B %e %Y"), { "SATURDAY,  feb 3 2024": '"2024-02-03"' }, ["Friday, Feb 3 2024"]],
  [format("date", "%Y%m%d"), { 20240131: '"2024-01-31"' }, ["20241331", "2024111"]],
  [format("date", "%d%m%Y"), { "01122024": '"2024-12-01"' }, ["1122024"]],
  [format("time", "%H%M"), { "0130": '"01:30:00"' }, ["130"]],
  [format("date", "%F (%W)"), { "2024-01-31 (05)": '"2024-01-31"' }, ["2024-01-31 (06)"]],
  [format("date", "%F %j"), { "2024-01-31 031": '"2024-01-31"' }, ["2024-01-31 032"]],
  [format("datetime", "%FT%TZ"), same("2024-01-31T09:05:00Z"), ["2024-01-31T09:05:00"]],
  [format("time", "%R UTC"), { "09:05 UTC": '"09:05:00Z"' }, []],
  [format("time", "%R+0100"), { "09:05+0100": '"09:05:00+01:00"' }, []],
  [format("date", ""), same("2024-01-31"), []],
  [format("string", ""), same("a"), []],
  [format("time", "%R %z %Z"), { "09:05 +0100 GMT": '"09:05:00+01:00"' }, []],
  [format("date", "%Y.%j"), { 2024.366: '"2024-12-31"' }, ["2023.366", "2023.000"]],
  [format("date", "%G-W%V-%u"), { "2020-W53-7": '"2021-01-03"', "2025-W01-1": '"2024-12-30"' }, ["2021-W53-1"]],
  [format("date", "%Y %U %w"), { "2024 00 1": '"2024-01-01"', "2024 01 0": '"2024-01-07"' }, ["2024 00 0"]],
  [format("time", "%I.%M %p"), { "12.05 am": '"00:05:00"', "12.05 PM": '"12:05:00"' }, ["13.05 PM"]],
  [
    format("datetime", "%FT%T.%f%z"),
    {
      "2024-01-31T09:05:00.50-0330": '"2024-01-31T09:05:00.50-03:30"',
      "2024-01-31T09:05:00.5Z": '"2024-01-31T09:05:00.5Z"',
    },
    ["2024-01-31T09:05:00.5"],
  ],
  [
    format("datetime", "%Y年%m月%d日 %H%% %Z"),
    { "2024年1月3日 9% GMT": '"2024-01-03T09:00:00Z"' },
    ["2024年1月3日 9% CST"],
  ],
  [
    format("datetime", "any"),
    { "Sat, 3 Feb 2024 9:05 PM +01": '"2024-02-03T21:05:00+01:00"', "31/1/2024": '"2024-01-31T00:00:00"' },
    ["03/02/2024", "soon", "2024-01-31 09:0512", "2024-01-31 09:05:001"],
  ],
  [{ type: "year" }, { 2024: "2024", "0999": "999" }, ["24", "45322"]],
  [{ type: "yearmonth" }, same("2024-01"), ["2024-13", "2024-01-01"]],
  [{ type: "duration" }, same("P1Y2M3DT4H5M6.5S", "-PT1M"), ["P", "PT", "P1DT", "P1H", "P1.5D"]],
  [
    { type: "geopoint" },
    { "90.50, -45.5": "[90.50,-45.5]", "+1,.5": "[1,0.5]" },
    ["1", "181, 0", "0, 91", "1,2,3", "1, NaN"],
  ],
  [format("geopoint", "array"), { "[1.0, 2]": "[1.0,2]" }, ["[1]", "[1,2,3]", '["1","2"]']],
  [format("geopoint", "object"), { '{"lat":2,"lon":1}': "[1,2]" }, ['{"lat":2}', '{"lat":2,"lon":1,"alt":0}']],
  [
    { type: "geojson" },
    json('{"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]},"properties":null}'),
    [
      "{}",
      '{"type":"Point"}',
      '{"type":"Polygon","coordinates":[[1,2]]}',
      '{"type":"FeatureCollection","features":[1]}',
    ],
  ],
  [format("geojson", "topojson"), json('{"type":"Topology","objects":{},"arcs":[]}'), ['{"type":"Topology"}']],
];

for (const [field, good, bad] of CASES)
  t.test(JSON.stringify(field), async (t) => {
    for (const [cell, value] of Object.entries(good)) t.equal(column(field, [cell], "strict=true").values, value, cell);
    for (const cell of bad)
      t.match(
        column(field, [cell], "strict=true").errors,
        [{ code: "invalid_value", row: 1, field: "x" }],
        `not ${cell}`,
      );

    const table = fromTableSchema({ fields: [{ name: "x", ...field, constraints: { required: true } }] });
    const fits = new Ajv({ validateFormats: false, strictNumbers: false }).compile(table.valueSchema);
    const values = parseDocument(table, inCsv([["x"], ...Object.keys(good).map((cell) => [cell])]));
    t.ok(fits(JSON.parse(values.json)), "the values fit valueSchema");
    t.notOk(fits({ columns: ["x"], rows: [{ x: null }] }), "null does not");
    const example = parseDocument(table, table.example);
    t.same([JSON.parse(example.json).rows.length, example.warnings], [1, []], "the example has a good row");
  });

t.test("missing values", async (t) => {
  t.equal(
    column({ type: "integer", missingValues: [{ value: "-99", label: "refused" }] }, ["-99", "1"]).values,
    "null,1",
  );
  t.match(column({ type: "integer", missingValues: ["-"] }, [""]).errors, [
    { code: "invalid_value", hint: /write "-"/ },
  ]);
  t.equal(column({ type: "integer", missingValues: ["-99"] }, ["-99.0", "1.0"]).values, "null,1");
  t.equal(column({ missingValues: [] }, [""]).values, '""');
  t.same(
    read({ fields: [{ name: "a" }, { name: "b" }] }, 'a,b\n"",\n', "empty=null").rows,
    [{ a: "", b: null }],
    "with empty=null, quotes make an empty text",
  );
});
