import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import t from "tap";
import { resolveOptions } from "../../../../src/parsers/document/options.ts";
import { defaultLimits, readDocument } from "../../../../src/parsers/document/read-document.ts";
import { fromTableSchema, parseDocument } from "../../../../src/parsers/index.ts";
import { check } from "../../../core/random-grammars.ts";
import { column, inCsv, read } from "./support.ts";

const example = (name) => readFileSync(new URL(`../../../../examples/tables/${name}`, import.meta.url));
const orders = example("orders.table.json");
const [date, number, integer] = ["date", "number", "integer"].map((type) => ({ type }));

t.test("the example files", async (t) => {
  const clean = read(orders, example("orders.csv"));
  t.same(clean.codes, []);
  t.match(
    clean.json,
    '{"id":1001,"customer":"Zoë Martin","placed":"2024-01-31","total":1234.50,"paid":true,"postcode":"01067"',
  );
  const saved = read(orders, example("orders-from-a-spreadsheet.csv"));
  t.equal(saved.json, clean.json);
  t.match(saved.options, { delimiter: "semicolon", skip: 1, dates: "dmy", decimal: "comma" });
  t.same(
    read(orders, example("orders-with-mistakes.csv")).errors.map(({ row, line, column, field, constraint }) => [
      row,
      line,
      column,
      field,
      constraint,
    ]),
    [
      [1, 2, 17, "placed", undefined],
      [1, 2, 36, "postcode", "pattern"],
      [1, 2, 41, "state", "categories"],
      [3, 4, 1, "id", "primaryKey"],
      [3, 4, 6, "customer", "required"],
      [3, 4, 18, "total", "minimum"],
    ],
  );
});

/** A field, its cells, their values, and the options that were settled. Each needs a warning, and is refused if strict. */
const LENIENT = [
  [date, ["03/02/2024", "31/01/2024"], '"2024-02-03","2024-01-31"', { dates: "dmy" }],
  [date, ["2/3/2024", "1/31/2024 0:00"], '"2024-02-03","2024-01-31"', { dates: "mdy" }],
  [
    date,
    ["3 Feb 2024", "Feb 3rd, 2024", "03-FEB-2024", "2024/2/3", "2.2.2024"],
    `${'"2024-02-03",'.repeat(4)}"2024-02-02"`,
    { dates: "auto" },
  ],
  [date, [" 2024-01-31\u00a0", " "], '"2024-01-31",null', { dates: "auto" }],
  [{ ...date, format: "%d/%m/%Y" }, ["2024-02-03"], '"2024-02-03"', { dates: "auto" }],
  [
    { type: "datetime" },
    ["31.01.2024 9:05", "2024-01-31 09:05:07,5 +0100"],
    '"2024-01-31T09:05:00","2024-01-31T09:05:07.5+01:00"',
    { dates: "dmy" },
  ],
  [{ ...date, format: "%m/%d/%y" }, ["31/01/24"], '"2024-01-31"', { dates: "dmy" }],
  [{ type: "datetime" }, ["2024-01-31T09:05-05:00"], '"2024-01-31T09:05:00-05:00"', {}],
  [date, ["2024-01-31 00:00:00.000"], '"2024-01-31"', {}],
  [{ type: "time" }, ["9:05", "9:05:07 PM"], '"09:05:00","21:05:07"', {}],
  [{ type: "yearmonth" }, ["1/2024", "Feb 2024"], '"2024-01","2024-02"', {}],
  [number, ["2", "1,234", "1.234,5"], "2,1.234,1234.5", { decimal: "comma" }],
  [number, ["0,125"], "0.125", { decimal: "comma" }],
  [number, ["999.5", "1,234.5", "1,234"], "999.5,1234.5,1234", { decimal: "point" }],
  [number, ["1 234", "1’234"], "1234,1234", { decimal: "auto" }],
  [{ ...number, decimalChar: "," }, ["1.5"], "1.5", { decimal: "point" }],
  [integer, ["7.0", "8", " 9.00"], "7,8,9", {}],
  [integer, ["1.000", "1.000.000"], "1000,1000000", { decimal: "comma" }],
  [{ type: "year" }, ["2024.0"], "2024", {}],
  [{ type: "boolean", trueValues: ["true"], falseValues: ["false"] }, ["TRUE", "FAUX"], "true,false", {}],
];

t.test("a spelling that a column proves", async (t) => {
  for (const [field, cells, values, options] of LENIENT) {
    const result = column(field, cells);
    t.has(result, { values, options }, String(cells));
    t.ok(result.codes?.length > 0, "with a warning");
    t.match(column(field, cells, "strict=true").errors?.[0], { code: "invalid_value" }, "and not if strict");
  }
});

/** A field, its cells, the rows that are refused, and the first one's hint. */
const REFUSED = [
  [date, ["03/02/2024"], [1], /2024-02-03 or 2024-03-02.*dates=dmy or dates=mdy/],
  [date, ["31/01/2024", "01/31/2024", "03/02/2024"], [2, 3], /one spelling/],
  [date, ["31/01/2024", "2024-02-03"], [1], /send dates=dmy\./],
  [{ ...date, format: "%m/%d/%Y" }, ["01/31/2024", "30/01/2024"], [2], /has the month first/],
  [number, ["1,234"], [1], /decimal=point or decimal=comma/],
  [number, ["1.5", "1,234"], [2], /send decimal=point\./],
  [number, ["1.5", "2,5"], [2], /has a decimal point/],
  [integer, ["1.000"], [1], /can be 1 or 1000/],
  [integer, ["1.234", "2"], [1], /If 1234 is meant.*decimal=comma/],
  [integer, ["1,234"], [1], /If 1234 is meant.*decimal=point/],
  [{ type: "time" }, ["09:00-17:00", "9:00 am -11:00"], [1, 2], undefined],
  [{ type: "datetime" }, ["2024-01-31 09:00-10:00"], [1], undefined],
  [{ type: "yearmonth" }, ["2024.09", "2024.1"], [2], undefined],
  [integer, ["1.23E+15"], [1], /rounded/],
  [date, ["45322"], [1], /serial date, for 2024-01-31/],
  [{ type: "time" }, ["0.375"], [1], /serial time/],
  [date, ["31/01/24"], [1], /two digits/],
  [date, ["2023-02-29"], [1], /no such day/],
  [date, ["2024-01-31 09:05", "2024-01-31 00:00:00.001"], [1, 2], undefined],
  [number, ["１２"], [1], /"12"/],
  [number, ["$5"], [1], /without a currency/],
  [number, ["(5)"], [1], /minus sign/],
  [number, ["1", "#DIV/0!"], [2], /formula/],
  [number, ["1", "N/A"], [2], /leave the cell empty/],
  [number, ["(kg)", "1"], [1], /row of units/],
  [number, ["1", "Total"], [2], /row of totals/],
  [number, ["1", "Zwischensumme"], [2], /row of totals/],
  [{ constraints: { pattern: "\\d{5}" } }, ["123"], [1], /leading zeros of "00123"/],
  [{ constraints: { pattern: "\\d{5}" } }, ['="00123"'], [1], /Write "00123"/],
  [{ constraints: { pattern: "\\d{5}" } }, ["00123 "], [1], /Spaces/],
  [{ categories: ["café"] }, ["Cafe"], [1], /Did you mean "café"/],
];

t.test("what is not proved is refused, with its cause", async (t) => {
  for (const [field, cells, rows, hint] of REFUSED) {
    const { errors = [] } = column(field, cells);
    t.same(
      errors.map(({ row }) => row),
      rows,
      String(cells),
    );
    if (hint) t.match(errors[0]?.hint, hint);
  }
});

t.test("an option says what no cell proves", async (t) => {
  t.has(column(date, ["03/02/2024"], "dates=mdy&strict=true"), { values: '"2024-03-02"', codes: { length: 0 } });
  t.equal(column({ ...date, format: "%m/%d/%Y" }, ["03/02/2024"], "dates=dmy").values, '"2024-02-03"');
  t.equal(column({ ...date, format: "%m/%d/%y" }, ["03/02/24"], "dates=dmy").values, '"2024-02-03"');
  t.equal(column(integer, ["1,234"], "decimal=point").values, "1234");
  t.equal(column(number, ["1.234"], "decimal=comma").values, "1234");
  t.equal(
    column(number, ["1.234", "1.5"], "decimal=comma").values,
    "1.234,1.5",
    "but the schema's spelling can be proved",
  );
  t.match(column(number, ["250.000", "19,90"], "errors=skip").warnings.slice(1), [
    { code: "spelling_doubtful", message: /decimal=comma/ },
  ]);
  const late = [...Array(300).fill("2"), "2,5"];
  t.match(column(number, late).errors, [{ row: 301, hint: /decimal=comma/ }]);
  t.match(column(number, late, "decimal=comma").values, /2,2\.5$/);
  const two = {
    fields: [
      { name: "a", ...number },
      { name: "b", ...number },
    ],
  };
  t.has(read(two, "a;b\n1.234;2,5\n"), {
    codes: ["spelling_detected", "spelling_doubtful"],
    options: { decimal: "auto" },
  });
});

t.test("the header", async (t) => {
  const fields = [
    { name: "id", constraints: { required: true } },
    { name: "unit price", title: "Preis" },
    { name: "note" },
  ];
  const tried = (fieldsMatch, input, query = "") => {
    const result = read({ fields, fieldsMatch }, input, `rows=arrays&${query}`);
    return result.errors ?? [result.rows[0].join("|"), ...new Set(result.codes)].join(" ");
  };
  t.equal(tried("exact", "Note,UNIT_PRICE,id\nc,b,a"), "a|b|c columns_matched");
  t.equal(tried("equal", "note,unit price,id\nc,b,a", "strict=true"), "a|b|c");
  t.equal(tried(["subset"], "id,x,unit price,note\na,x,b,c"), "a|b|c column_dropped");
  t.equal(tried("superset", "note,id\nc,a"), "a||c");
  t.equal(tried("partial", "x,id\nx,a"), "a|| column_dropped");
  t.equal(tried("exact", "id,unit price,note,\na,b,c,"), "a|b|c column_dropped");
  t.equal(tried("exact", "a,b,c", "header=false"), "a|b|c");
  t.equal(tried("exact", "id,unit price,note\na,b", "ragged=pad"), "a|b| rows_padded");
  t.equal(tried("superset", "Export,today\nid,note\na,c"), "a||c preamble_skipped");

  const refuses = (errors, ...wanted) => t.match(errors, { length: wanted.length, ...wanted });
  refuses(tried("exact", "id,unit price,ntoe\n"), { code: "header", column: 15, hint: 'Did you mean "note"?' });
  refuses(tried("exact", "id,Preis,note\n"), { hint: 'Did you mean "unit price"?' });
  refuses(
    tried("exact", "id,note,colour\n"),
    { field: "unit price", message: /missing/ },
    { message: /"colour" is not/ },
  );
  refuses(tried("subset", "id,unit price,notes\n"), { field: "note", hint: /"notes"/ });
  refuses(tried("superset", "unit price,note\n"), { field: "id" });
  refuses(tried("subset", "id,unit price,note,ID\n"), { message: /twice/ });
  refuses(tried("exact", "id,note,unit price\n", "strict=true"), { code: "header", column: 4 });
  refuses(tried("exact", "a,b,c\n"), { code: "header", hint: /header=false/ });
  refuses(tried("exact", "a,b\n", "header=false"), { code: "column_count" });
  refuses(tried("exact", "id,unit price,note,\na,b,c,d\n"), { code: "invalid_value", row: 1, column: 7 });
});

t.test(
  "a table saved in any locale is read right or refused, and the options that come back or are hinted read it right",
  async (t) => {
    const table = fromTableSchema({
      fields: [
        { name: "day", ...date },
        { name: "sum", ...number },
        { name: "count", ...integer },
      ],
    });
    const row = fc.tuple(
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 28 }),
      fc.nat(2e6),
      fc.constantFrom("", "5", "25"),
      fc.nat(2e6),
    );
    const locale = fc.constantFrom("en-US", "en-GB", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "ja-JP", "cs-CZ");
    let refusals = 0;
    t.doesNotThrow(() =>
      check(150, fc.array(row, { minLength: 1, maxLength: 3 }), locale, fc.boolean(), (rows, language, useGrouping) => {
        const [dates, numbers] = [
          new Intl.DateTimeFormat(language, { timeZone: "UTC" }),
          new Intl.NumberFormat(language, { useGrouping }),
        ];
        const values = rows.map(([month, day, whole, cents, count]) => [
          new Date(Date.UTC(2024, month - 1, day)),
          Number(`${whole}.${cents}`),
          count,
        ]);
        const input = inCsv(
          [
            ["day", "sum", "count"],
            ...values.map(([day, ...sums]) => [dates.format(day), ...sums.map(numbers.format)]),
          ],
          ";",
        );
        const wanted = values.map(([day, sum, count]) => ({ day: day.toISOString().slice(0, 10), sum, count }));
        const truth = {
          dates: language === "en-US" ? "mdy" : "dmy",
          decimal: numbers.format(0.5)[1] === "," ? "comma" : "point",
        };
        assert.deepEqual(JSON.parse(parseDocument(table, input, truth).json).rows, wanted);

        const result = parseDocument(table, input);
        refusals += Number(!result.ok);
        if (!result.ok)
          return assert.ok(
            result.errors.every(
              ({ hint }) => hint.includes(`dates=${truth.dates}`) || hint.includes(`decimal=${truth.decimal}`),
            ),
          );
        // The schema's own spelling wins, and in it 1.234 is a number.
        if (
          truth.decimal === "comma" &&
          rows.some(([, , whole, cents]) => /^\d+\.\d{3}$/.test(numbers.format(Number(`${whole}.${cents}`))))
        )
          return;
        assert.deepEqual(JSON.parse(result.json).rows, wanted);
        assert.equal(parseDocument(table, input, result.options).json, result.json);
      }),
    );
    t.ok(refusals > 0, "some were ambiguous");
  },
);

t.test("the answer does not depend on where windows end", async (t) => {
  const table = fromTableSchema(orders);
  const rows = Array.from(
    { length: 260 },
    (_, at) => `${(at * 7) % 250};"A ""${at}""";${1 + (at % 31)}.1.2024; ${at % 9}0,5;;;${at % 50 ? "open" : "x"}\n`,
  );
  const input = Buffer.from(`id;customer;placed;total;paid;postcode;state\n${rows.join("")}`);
  const options = resolveOptions(table, { errors: "skip" });
  const [whole, ...windowed] = [undefined, 64, 1000].map((windowBytes) =>
    readDocument(table, input, options, { ...defaultLimits, windowBytes }),
  );
  t.same(whole.counts, { accepted: 245, rejected: 15 });
  for (const other of windowed) t.same(other, whole);
});
