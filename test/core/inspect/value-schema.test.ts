import Ajv from "ajv/dist/2020.js";
import t from "tap";
import { parse, sample, stringify, valueSchemaOf } from "../../../src/core/index.ts";
import { arithmetic, csv, fromPeggy, imp, json, lambda, sexp } from "../../../src/parsers/index.ts";

const schemaOf = (source) => valueSchemaOf(fromPeggy(source));
const [STRING, NULL] = [{ type: "string" }, { type: "null" }];
const objectOf = (properties) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

t.test("schemas are as sharp as the grammar", async (t) => {
  for (const [source, schema] of [
    ['s = "<" / ">"', { type: "string", enum: ["<", ">"] }],
    ['s = "a" / .?', { anyOf: [STRING, NULL] }],
    ["s = .|2..|", { type: "array", items: STRING, minItems: 2 }],
    ['s = . !"a"', { type: "array", prefixItems: [STRING, NULL], minItems: 2, maxItems: 2 }],
    ['s = "(" @s ")" / .', STRING],
    ['s = "a" { return true; } / "b" { return false; }', { type: "boolean" }],
    ["s = n:. { return { n: parseInt(n, 10) }; }", objectOf({ n: { type: "integer" } })],
    [
      "s = h:. t:s { return [h, ...t]; } / '' { return []; }",
      {
        anyOf: [
          { type: "array", items: STRING, minItems: 1 },
          { type: "array", maxItems: 0 },
        ],
      },
    ],
    [
      "s = p:(. (. { return Number(text()); }))* { return Object.fromEntries(p); }",
      { type: "object", additionalProperties: { type: "number" } },
    ],
    ['s = v:maybe { return v ?? "none"; }\nmaybe = .?', STRING],
  ])
    t.strictSame(schemaOf(source), schema, source);
});

t.test("what holds itself is named after its rule", async (t) => {
  const sum = { $ref: "#/$defs/sum" };
  t.strictSame(schemaOf('sum = left:sum "+" right:. / .'), {
    ...sum,
    $defs: { sum: { anyOf: [objectOf({ left: sum, right: STRING }), STRING] } },
  });
});

t.test("sampled values of the built-in grammars fit", async (t) => {
  for (const [name, parser] of Object.entries({ arithmetic, csv, imp, json, lambda, sexp })) {
    const fits = new Ajv.default({ strictTuples: false }).compile(valueSchemaOf(parser));
    const inputs = sample(parser, { count: 30 });
    t.ok(inputs.length > 10, name);
    t.strictSame(
      inputs.filter(
        (input) => !fits(JSON.parse(stringify(parse(parser, input).value).replace(/[eE][+-]?\d{3,}/g, ""))),
      ),
      [],
      name,
    );
    t.notOk(fits([{ type: Symbol() }]), name);
  }
});
