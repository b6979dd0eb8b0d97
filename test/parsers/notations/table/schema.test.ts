import t from "tap";
import { resolveOptions } from "../../../../src/parsers/document/options.ts";
import { defaultLimits, readDocument } from "../../../../src/parsers/document/read-document.ts";
import { fromTableSchema, parseDocument } from "../../../../src/parsers/index.ts";
import { tableEntry } from "../../../../src/parsers/notations/table/index.ts";
import { read } from "./support.ts";

const field = (properties) => `{"fields":[{"name":"a",${properties}}]}`;
const pattern = (source) => field(`"constraints":{"pattern":§${JSON.stringify(source)}}`);

/** A schema, with § at the place of its fault, and what is said. */
const REFUSED = [
  ['{"fields":[],§}', "syntax", /expected a quoted key/],
  ["§[]", "invalid_schema", /must be an object/],
  ['§{"resources":[]}', "invalid_schema", /data package/],
  ['{"fields":§[]}', "invalid_schema", /empty/],
  ['{"fields":[§{"type":"date"}]}', "invalid_schema", /no name/],
  ['{"fields":[{"name":"a"}],"primaryKey":[§"b"]}', "invalid_schema", /"b", which is not a field/],
  ['{"fields":[{"name":"a"}],"fieldsMatch":§"loose"}', "invalid_schema", /exact, equal/],
  ['{"fields":[{"name":"a"}],"missingValues":[§[]]}', "invalid_schema", /must be a string/],
  [field('"type":§"money"'), "invalid_schema", /type must be string, .* or any, not "money"/],
  [field('"type":§"constructor"'), "invalid_schema", /type must be/],
  [field('"type":"string","format":§"url"'), "invalid_schema", /uri/],
  [field('"type":"date","format":§"YYYY-MM-DD"'), "invalid_schema", /write %Y-%m-%d/],
  [field('"type":"date","format":§"%Y-%Q"'), "invalid_schema", /%Q/],
  [field('"type":"date","format":§"%Y-%m-%m"'), "invalid_schema", /%m twice/],
  [field('"type":"number","groupChar":§"."'), "invalid_schema", /differ/],
  [field('"type":"boolean","trueValues":§["0"]'), "invalid_schema", /both true and false/],
  [field('"type":"list","delimiter":§""'), "invalid_schema", /empty/],
  [field('"type":"date","constraints":{"minimum":§"soon"}'), "invalid_schema", /a date such as/],
  [field('"type":"integer","constraints":{"enum":[1,§1.5]}'), "invalid_schema", /whole number/],
  [field('"constraints":{"required":§"yes"}'), "invalid_schema", /true or false/],
  [field('"constraints":{"maxLength":§-1}'), "invalid_schema", /from 0 up/],
  [pattern("(?!a)b"), "unsupported", /looks ahead/],
  [pattern("(a)\\1"), "unsupported", /refers back/],
  [pattern("[[:alpha:]]"), "unsupported", /POSIX/],
  [pattern("[a-z-[a-f-[c]]]"), "unsupported", /subtracted itself/],
  [pattern("\\i"), "unsupported", /unknown escape/],
  [pattern("(a"), "invalid_schema", /missing closing/],
  [pattern("[a"), "invalid_schema", /ends inside a class/],
  [pattern("a{1001}"), "invalid_schema", /use maxLength/],
  [pattern("a{1000}".repeat(101)), "too_costly", /repeats too much/],
];

t.test("a bad schema is refused at its fault", async (t) => {
  for (const [marked, code, message] of REFUSED) {
    const { errors } = tableEntry("x", marked.replace("§", ""));
    t.match(errors, { length: 1, 0: { code, message, line: 1, column: marked.indexOf("§") + 1 } }, marked.slice(0, 80));
  }
  const two = '{"fields":[\n{"name":1},\n{"name":"b","type":"x"}]}';
  t.throws(() => fromTableSchema(two), {
    name: "GrammarError",
    code: "invalid_schema",
    message: /^2:9: .*\n3:20: /,
    errors: { length: 2 },
  });
});

t.test("what is not checked is a warning, and what is unknown is passed over", async (t) => {
  const said = (schema) =>
    fromTableSchema(schema).warnings.map(({ code, message }) => `${code} ${message.split(" ")[0]}`);
  const fields = [
    { name: "a", type: "object", format: "x", required: true, constraints: { jsonSchema: {}, pattern: "a" } },
  ];
  t.same(
    said({ fields, foreignKeys: [{}] }),
    ["format", "required", "jsonSchema", "pattern", "foreignKeys"].map((name) => `not_checked ${name}`),
  );
  t.same(
    said({
      x: 1,
      foreignKeys: [],
      primaryKey: [],
      fields: [{ name: "a", format: null, unit: "m", constraints: { x: 1 } }],
    }),
    [],
  );
  t.same(said(field('"type":"date","type":"time"')), ["duplicate_key type"]);
});

t.test("a number or a boolean stands for its spelling among missing, true and false values", async (t) => {
  const fields = [
    { name: "a", type: "number" },
    { name: "b", type: "boolean", trueValues: [1, true], falseValues: [0] },
  ];
  t.same(read({ fields, missingValues: [-99.9, { value: 9 }] }, "a,b\n-99.9,1\n9,true\n99,0\n").rows, [
    { a: null, b: true },
    { a: null, b: true },
    { a: 99, b: false },
  ]);
});

t.test("any name is a key, and version 1 may repeat one", async (t) => {
  const schema = { fields: ["a", "a", "a_2", "__proto__", 'say "x"'].map((name) => ({ name })) };
  t.match(fromTableSchema(schema).warnings, [{ code: "duplicate_column" }]);
  t.match(
    read(schema, fromTableSchema(schema).example.replace(/\n.*/, "\n1,2,3,4,5")).json,
    '[{"a":"1","a_3":"2","a_2":"3","__proto__":"4","say \\"x\\"":"5"}]',
  );
});

t.test("a schema may be saved with a byte-order mark, or in UTF-16", async (t) => {
  const source = '\ufeff{"fields":[{"name":"é"}]}';
  for (const saved of [source, Buffer.from(source), Buffer.from(source, "utf16le")])
    t.same(read(saved, "é\n1\n").rows, [{ é: "1" }]);
});

t.test("the example keeps the constraints, and has no row if none can be made", async (t) => {
  const example = (...fields) =>
    fromTableSchema({ fields: fields.map((one, at) => ({ name: `f${at}`, ...one })) }).example;
  const between = { type: "number", decimalChar: ",", constraints: { exclusiveMinimum: 2, exclusiveMaximum: 3 } };
  t.equal(
    example(between, { example: "b", categories: ["a"] }, { constraints: { pattern: "z" } }),
    'f0,f1,f2\n"2,5",a,\n',
  );
  t.equal(example({}, { constraints: { pattern: "z", required: true } }), "f0,f1\n");
  t.ok(parseDocument(fromTableSchema({ fields: [{ name: "f0" }] }), "f0\n").ok);
});

t.test("a stranger's schema gives the same values, within a budget", async (t) => {
  const tried = (fields, input) => {
    const { entry, errors } = tableEntry("x", JSON.stringify({ fields }), { interpreted: true });
    return errors ?? readDocument(entry, Buffer.from(input), resolveOptions(entry, {}), defaultLimits);
  };
  const { json } = tried([{ name: "a", type: "date", format: "%d~%m~%Y" }], "a\n31~01~2024\n");
  t.same(JSON.parse(Buffer.from(json)).rows, [{ a: "2024-01-31" }]);
  const costly = { name: "a", constraints: { pattern: "(.{0,30}a){0,30}" } };
  t.match(tried([costly], `a\n${"a".repeat(50_000)}\n`).errors, [{ code: "too_costly" }]);
  for (const pattern of ["\\w".repeat(9000), `(?i)${"[^a]".repeat(9000)}`])
    t.match(tried([{ name: "a", constraints: { pattern } }], ""), [{ code: "too_costly" }]);
});

t.test("rules for an array's items are not passed over in silence", async (t) => {
  const { warnings } = fromTableSchema({ fields: [{ name: "a", type: "array", arrayItem: { type: "integer" } }] });
  t.match(warnings, [{ code: "not_checked", message: /arrayItem/ }]);
});
