import type { Schema } from "./schema/load.ts";
import type { Field } from "./schema/read-field.ts";
import { Cell, Engine } from "./types/cell.ts";
import type { JsonSchema } from "./types/field-type.ts";
import { SPECIALS } from "./types/numbers.ts";

/** The JSON Schema of a table's value, with its rows as objects, which is the default. */
export function valueSchemaOf({ fields }: Schema): JsonSchema {
  const keys = fields.map(({ key }) => key);
  const properties = Object.fromEntries(fields.map((field) => [field.key, cellSchemaOf(field)]));
  return {
    type: "object",
    properties: {
      columns: { type: "array", items: { type: "string", enum: keys }, minItems: keys.length, maxItems: keys.length },
      rows: { type: "array", items: { type: "object", properties, required: keys, additionalProperties: false } },
    },
    required: ["columns", "rows"],
    additionalProperties: false,
  };
}

function cellSchemaOf(field: Field): JsonSchema {
  const { type, constraints, required, title, description } = field;
  const kinds: JsonSchema[] = [Object.assign({}, type.valueSchema, ...constraints.map(({ keywords }) => keywords))];
  const words = type.name === "number" ? SPECIALS.filter((word) => allowsWord(field, word)) : [];
  if (words.length > 0) kinds.push({ type: "string", enum: words });
  if (!required) kinds.push({ type: "null" });
  return {
    ...(title && { title }),
    ...(description && { description }),
    ...(kinds.length > 1 ? { anyOf: kinds } : kinds[0]),
  };
}

/** Bounds rule out `NaN`, and each an infinity. */
function allowsWord({ constraints }: Field, word: string): boolean {
  const value = Cell.of(JSON.stringify(word), new Engine());
  return constraints.every(({ holds }) => holds(value));
}
