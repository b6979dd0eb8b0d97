import assert from "node:assert/strict";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import t from "tap";
import { ABSENT, claim, emptyIndex, find } from "../../../../src/parsers/notations/table/constraints/byte-index.ts";
import { claimKey, noKeysSeen } from "../../../../src/parsers/notations/table/constraints/keys.ts";
import { compilePattern } from "../../../../src/parsers/notations/table/constraints/pattern.ts";
import { Cell, Engine } from "../../../../src/parsers/notations/table/types/cell.ts";
import { numberType, PLAIN_STYLE } from "../../../../src/parsers/notations/table/types/numbers.ts";
import { textType } from "../../../../src/parsers/notations/table/types/strings.ts";
import { check } from "../../../core/random-grammars.ts";
import { column, read } from "./support.ts";

/** A field, its constraint, cells that keep it, and cells that break it. */
const CASES = [
  [{}, { required: true }, [" "], [""]],
  [{}, { maxLength: 2 }, ["😀é"], ["abc"]],
  [{}, { minLength: 2 }, ["ab", ""], ["😀"]],
  [{ type: "array" }, { maxLength: 1 }, ["[[1,2]]"], ["[1,2]"]],
  [{ type: "object" }, { minLength: 1 }, ['{"a":1}'], ["{}"]],
  [{ type: "list" }, { maxLength: 2 }, ["aaa,b"], ["a,b,c"]],
  [{ type: "integer" }, { maximum: "9007199254740992" }, ["9007199254740992"], ["9007199254740993"]],
  [{ type: "integer" }, { minimum: 0.5 }, ["1"], ["0"]],
  [{ type: "number" }, { minimum: 0.1 }, ["0.10", "1e-1", "INF"], ["0.09999999999999999999", "NaN", "-INF"]],
  [{ type: "number" }, { exclusiveMinimum: 0 }, ["1e-999"], ["0", "-0.0"]],
  [{ type: "number", decimalChar: ",", groupChar: "." }, { exclusiveMaximum: 1.234 }, ["1,2"], ["1,234", "2"]],
  [{ type: "number", decimalChar: ",", groupChar: "." }, { maximum: "1.234" }, ["1234"], ["1235"]],
  [{ type: "year" }, { minimum: 2000 }, ["2000"], ["1999"]],
  [{ type: "yearmonth" }, { maximum: "2024-02" }, ["2024-02"], ["2024-03"]],
  [{ type: "date", format: "%d/%m/%Y" }, { minimum: "01/02/2024" }, ["01/02/2024"], ["31/01/2024"]],
  [{ type: "date", format: "%d/%m/%Y" }, { minimum: "2024-02-01" }, ["01/02/2024"], ["31/01/2024"]],
  [{ type: "time" }, { exclusiveMaximum: "12:00:00.5" }, ["12:00:00.49"], ["12:00:00.50"]],
  [
    { type: "datetime" },
    { minimum: "2024-01-01T00:00:00Z" },
    ["2023-12-31T23:00:00-01:00"],
    ["2024-01-01T00:30:00+01:00"],
  ],
  [{ type: "duration" }, { maximum: "P1M" }, ["P30D", "-P1Y"], ["P31D", "PT800H"]],
  [{}, { enum: ["a", "b c"] }, ["b c"], ["A", "a "]],
  [{ type: "number" }, { enum: [1.5, "2"] }, ["1.50", "2e0"], ["1.51"]],
  [{ type: "integer" }, { enum: [1, 20] }, ["020"], ["2"]],
  [{ type: "boolean", trueValues: ["y"] }, { enum: [true] }, ["y"], ["false"]],
  [{ type: "object" }, { enum: [{ a: 1, b: 2 }] }, ['{"b":2.0, "a":1}'], ['{"a":1}']],
  [{}, { pattern: "(?:(?:^|\\|)(a|b é))+$" }, ["a|b é"], ["aa", "a|"]],
  [{}, { pattern: "a|bc" }, ["a", "bc"], ["ac", "abc", "a\n"]],
  [{}, { pattern: "^[\\u00C0-\\u00FF\\«\\-]+\\»$" }, ["É«-»"], ["E»"]],
  [{}, { pattern: "\\w+\\s\\d{,2}" }, ["Zoë\u00a012"], ["a ١", "a 123"]],
  [{}, { pattern: "[a-z-[aeiou]]+" }, ["xyz"], ["xaz", "x]"]],
  [{}, { pattern: "[\\S-[\\[\\]]]+" }, ["a-b"], ["a]", "[a"]],
  [{}, { pattern: "(?i)[^a-c]x" }, ["dX", "éx"], ["ax", "Ax"]],
  [{}, { pattern: "(?i)(?P<n>\\p{Greek})\\ud83d\\ude00k{" }, ["ω😀K{"], ["o😀k{"]],
  [{}, { pattern: "[^\\W_]+[]+-]" }, ["é1]", "a-"], ["_]", "a,"]],
];

for (const [field, constraints, good, bad] of CASES)
  t.test(JSON.stringify([field, constraints]), async (t) => {
    const { errors } = column({ ...field, constraints }, [...good, ...bad], "strict=true");
    const constraint = Object.keys(constraints)[0];
    t.same(
      errors?.map(({ code, constraint, found }) => ({ code, constraint, found })),
      bad.map((found) => ({ code: "constraint", constraint, found })),
    );
  });

t.test("categories", async (t) => {
  const field = { type: "integer", categories: [{ value: 0, label: "no" }, { value: 1 }] };
  t.match(column(field, ["1", "2"]).errors, [
    { row: 2, constraint: "categories", message: 'x: expected "0" or "1", found "2"' },
  ]);
});

t.test("keys compare values, and say where a repeat was first", async (t) => {
  const repeats = (type, ...cells) =>
    column({ type, constraints: { unique: true } }, cells).errors?.map(({ row, message }) => [
      row,
      message.split(" is ")[1],
    ]);
  t.same(repeats("integer", "1", "2", "", "", "02"), [[5, "already on line 3"]]);
  t.same(repeats("number", "1000", "1.5", "1e3", "0", "-0.0"), [
    [3, "already on line 2"],
    [5, "already on line 5"],
  ]);
  t.same(repeats("datetime", "2024-01-01T01:00:00+01:00", "2024-01-01T00:00:00.0Z"), [[2, "already on line 2"]]);
  t.same(repeats("duration", "PT1H", "P30D", "P1M", "PT60M"), [[4, "already on line 2"]]);
  t.same(repeats("string", "a", "A", "a "), undefined);

  const fields = [{ name: "a" }, { name: "b" }];
  const input = "a,b\na,bc\nab,c\na,\na,\nab,c\n";
  t.match(read({ fields, uniqueKeys: [["a", "b"]] }, input).errors, {
    length: 1,
    0: { row: 5, constraint: "uniqueKeys" },
  });
  t.same(
    read({ fields, primaryKey: ["a", "b"] }, input).errors.map(({ constraint }) => constraint),
    ["required", "required", "primaryKey"],
  );
  const twice = { fields: [{ name: "a", constraints: { unique: true } }], primaryKey: "a" };
  t.match(read(twice, "a\nx\nx\n").errors, { length: 1, 0: { constraint: "primaryKey" } });
});

t.test("keys past their limit end the reading", async (t) => {
  const seen = { ...noKeysSeen([{}]), room: 70 };
  const add = (text) => claimKey(seen, 0, [{ cell: Cell.of(text, new Engine()), type: textType }], 2, 9);
  t.same([add("a"), add("a"), add("b")], [ABSENT, 2, ABSENT]);
  t.throws(() => add("c"), { fault: { code: "too_costly", offset: 9, message: /256 MiB/ } });
});

t.test("a byte index is a Map, in any order and across copies between threads", async (t) => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(..."abé"), maxLength: 5 }), { maxLength: 200, size: "max" });
  t.doesNotThrow(() =>
    check(100, texts, fc.nat(100), (given, sorted) => {
      const rising = given
        .slice(0, sorted)
        .sort((a, b) => Buffer.byteLength(a) - Buffer.byteLength(b) || (a < b ? -1 : 1));
      let index = emptyIndex();
      const model = new Map();
      for (const [at, text] of [...new Set(rising), ...given].entries()) {
        const bytes = Buffer.from(`x${text}`);
        if (at % 50 === 49) index = structuredClone(index);
        assert.equal(claim(index, bytes, 1, bytes.length, 2 ** 40 + at), model.get(text) ?? ABSENT);
        if (!model.has(text)) model.set(text, 2 ** 40 + at);
      }
      for (const [text, number] of model)
        assert.equal(find(index, Buffer.from(text), 0, Buffer.byteLength(text)), number);
    }),
  );
});

t.test("numbers are ordered exactly", async (t) => {
  const number = fc.stringMatching(/^-?(0|1|9{1,17}|10{1,17})(\.(0{0,17}1|9{1,17}|0{1,3}))?(e-?[12])?$/);
  const { compareTo } = numberType(PLAIN_STYLE);
  t.doesNotThrow(() =>
    check(2000, number, number, (one, other) => {
      const order = compareTo(Cell.of(other, new Engine()))(Cell.of(one, new Engine()));
      assert.ok(Math.sign(order) === new Decimal(one).cmp(other));
    }),
  );
});

t.test("a pattern means what it means in JavaScript, whatever it has seen before", async (t) => {
  const { expression } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(..."ab1é.-".split(""), "\\d", "\\D", "\\.", "[a-c]", "[^a\\d]", "[\\u00e9-]", "\\n", "\\s"),
      tie("expression").map((inner) => `(${inner})`),
    ),
    piece: fc
      .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,2}", "*?"))
      .map((parts) => parts.join("")),
    expression: fc
      .array(fc.tuple(fc.constantFrom("", "^"), fc.array(tie("piece"), { maxLength: 3 }), fc.constantFrom("", "$")), {
        minLength: 1,
        maxLength: 2,
      })
      .map((branches) => branches.map((parts) => parts.flat().join("")).join("|")),
  }));
  const cells = fc.array(fc.string({ unit: fc.constantFrom(..."abcz12é.- \n"), maxLength: 3 }), {
    minLength: 60,
    maxLength: 60,
  });
  t.doesNotThrow(() =>
    check(150, expression, cells, (source, texts) => {
      const [pattern, model] = [compilePattern(source, () => {}), new RegExp(`^(?:${source})$`, "u")];
      for (const text of texts)
        assert.equal(pattern.matches(Buffer.from(text), 0, Buffer.byteLength(text)), model.test(text), text);
    }),
  );
});
