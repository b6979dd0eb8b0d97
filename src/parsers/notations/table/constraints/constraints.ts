import { encode, quote } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import type { Cell } from "../types/cell.ts";
import type { FieldType, JsonSchema } from "../types/field-type.ts";
import { ABSENT, find, indexOf } from "./byte-index.ts";
import type { Pattern } from "./pattern.ts";

/** A rule for the values of one field. */
export interface Constraint {
  /** As in the schema. */
  readonly name: string;
  readonly holds: (value: Cell) => boolean;
  /** Ends the sentence "expected …". */
  readonly expected: string;
  /** Steps for each byte of a value, where that can be more than a few. */
  readonly cost?: number;
  /** The values that it allows, or that lie at its edge. */
  readonly values?: readonly string[];
  /** The same rule for the value in the reply, as far as JSON Schema can say it. */
  readonly keywords?: JsonSchema;
}

export const LENGTHS = { minLength: "at least", maxLength: "at most" } as const;
const COUNTED = { character: "Length", item: "Items", member: "Properties" };

export function length(name: keyof typeof LENGTHS, type: FieldType, limit: number): Constraint {
  const { of, unit } = type.length as NonNullable<FieldType["length"]>;
  return {
    name,
    // Nothing has more parts than bytes.
    holds:
      name === "minLength"
        ? (value) => of(value) >= limit
        : (value) => value.end - value.start <= limit || of(value) <= limit,
    expected: `${LENGTHS[name]} ${limit} ${unit}${limit === 1 ? "" : "s"}`,
    keywords: { [name.slice(0, 3) + COUNTED[unit]]: limit },
  };
}

export const BOUNDS = {
  minimum: { words: "at least", below: false, equal: true },
  maximum: { words: "at most", below: true, equal: true },
  exclusiveMinimum: { words: "more than", below: false, equal: false },
  exclusiveMaximum: { words: "less than", below: true, equal: false },
};

const spelled = (type: FieldType, value: string): string => shorten(type.spell?.(value) ?? value);

export function bound(name: keyof typeof BOUNDS, type: FieldType, limit: Cell): Constraint {
  const { words, below, equal } = BOUNDS[name];
  const compare = (type.compareTo as NonNullable<FieldType["compareTo"]>)(limit);
  const text = String(limit);
  return {
    name,
    holds(value) {
      const order = compare(value);
      return order === 0 ? equal : below ? order < 0 : order > 0;
    },
    expected: `${words} ${spelled(type, text)}`,
    values: [text],
    keywords: type.value === "json" && Number.isFinite(Number(text)) ? { [name]: Number(text) } : undefined,
  };
}

const LISTED = 10;

export function oneOfValues(name: "enum" | "categories", type: FieldType, allowed: readonly Cell[]): Constraint {
  const { identity } = type;
  const index = indexOf(allowed.map((value) => identity?.(value) ?? String(value)));
  const values = allowed.map(String);
  const shown = values.slice(0, LISTED).map((value) => quote(spelled(type, value)));
  const more = values.length > LISTED ? [`${values.length - LISTED} others`] : [];
  const choices = [...shown, ...more];
  // Equal times can be written in many ways, and the reply keeps the sender's.
  const listable = type.value === "json" || !identity;
  return {
    name,
    holds(value) {
      if (!identity) return find(index, value.text, value.start, value.end) !== ABSENT;
      const text = encode(identity(value));
      return find(index, text, 0, text.length) !== ABSENT;
    },
    expected:
      choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : (choices[0] ?? "no value"),
    values,
    keywords: listable
      ? { enum: [...new Set(values)].map((value) => (type.value === "json" ? JSON.parse(value) : value)) }
      : undefined,
  };
}

export const matching = (pattern: Pattern): Constraint => ({
  name: "pattern",
  holds({ source, text, start, end }) {
    source.engine.spend(pattern.size * (end - start), start);
    return pattern.matches(text, start, end);
  },
  expected: `text that matches ${shorten(pattern.source)}`,
  cost: pattern.size,
});
