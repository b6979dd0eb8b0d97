import { quote } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { type ByteIndex, indexOf } from "../constraints/byte-index.ts";
import { BOUNDS, bound, type Constraint, LENGTHS, length, matching, oneOfValues } from "../constraints/constraints.ts";
import { compilePattern } from "../constraints/pattern.ts";
import { Cell, type Engine } from "../types/cell.ts";
import type { FieldType } from "../types/field-type.ts";
import { numberType, PLAIN_STYLE } from "../types/numbers.ts";
import { cellTextsOf, type Descriptor } from "./descriptor.ts";
import { readType, type Types } from "./read-type.ts";

export interface Field {
  /** As the header has it. */
  readonly name: string;
  /** As the reply has it. The two differ only where a schema repeats a name. */
  readonly key: string;
  readonly title?: string;
  readonly description?: string;
  readonly example?: string;
  readonly type: FieldType;
  readonly missing: MissingValues;
  readonly required: boolean;
  readonly unique: boolean;
  readonly constraints: readonly Constraint[];
}

export interface MissingValues {
  readonly texts: readonly string[];
  readonly index: ByteIndex;
  readonly hasEmpty: boolean;
}

export const missingValuesOf = (texts: readonly string[]): MissingValues => ({
  texts,
  index: indexOf(texts),
  hasEmpty: texts.includes(""),
});

export function readMissingValues(owner: Descriptor, otherwise: MissingValues): MissingValues {
  const property = owner.get("missingValues");
  return property ? missingValuesOf(cellTextsOf(property.values())) : otherwise;
}

const CONSTRAINTS = ["required", "unique", "pattern", "enum", ...Object.keys(LENGTHS), ...Object.keys(BOUNDS)];

const textOf = (property?: Descriptor): string | undefined => (property?.kind === "string" ? property.text : undefined);

export function readField(field: Descriptor, missing: MissingValues, types: Types, engine: Engine): Field | undefined {
  if (!field.object()) return undefined;
  const name = (field.get("name") ?? field.refuse("has no name"))?.string();
  const type = readType(field, types);
  const given = field.get("constraints")?.object();
  for (const stray of CONSTRAINTS.map((constraint) => field.get(constraint)))
    if (stray && stray.text !== "false") stray.warn("not_checked", 'is not checked here: move it into "constraints"');
  given?.get("jsonSchema")?.warn("not_checked", "is not checked: the cell need only be JSON of its type");
  // Not in the standard, but Frictionless checks it and published schemas rely on that.
  field.get("arrayItem")?.warn("not_checked", "is not checked: the cell need only be a JSON array");
  if (name === undefined || !type) return undefined;

  return {
    name,
    key: name,
    title: textOf(field.get("title")),
    description: textOf(field.get("description")),
    example: field.get("example")?.text,
    type,
    missing: readMissingValues(field, missing),
    required: given?.get("required")?.boolean() ?? false,
    unique: given?.get("unique")?.boolean() ?? false,
    constraints: readConstraints(field, given, type, engine),
  };
}

function readConstraints(
  field: Descriptor,
  given: Descriptor | undefined,
  type: FieldType,
  engine: Engine,
): Constraint[] {
  const found: (Constraint | undefined)[] = [];
  function read(name: string, applies: unknown, make: (property: Descriptor) => Constraint | undefined): void {
    const property = (name === "categories" ? field : given)?.get(name);
    if (property)
      found.push(
        applies
          ? make(property)
          : property.warn("not_checked", `is not checked: it does not apply to the type ${type.name}`),
      );
  }
  const listed = (name: "enum" | "categories", property: Descriptor, items: Descriptor[]): Constraint | undefined => {
    const values = items.flatMap((item) => (item.kind === "null" ? [] : (readConstant(item, type, engine) ?? [])));
    return items.length === 0 && property.kind === "array"
      ? property.refuse("must not be empty")
      : oneOfValues(name, type, values);
  };

  for (const name of Object.keys(LENGTHS) as (keyof typeof LENGTHS)[])
    read(name, type.length, (property) => length(name, type, property.count() ?? 0));
  for (const name of Object.keys(BOUNDS) as (keyof typeof BOUNDS)[])
    read(name, type.compareTo, (property) => {
      // A whole number may have a bound that is not whole.
      const value = readConstant(property, type.whole && property.kind === "number" ? ANY_NUMBER : type, engine);
      return value && bound(name, type, value);
    });
  read("pattern", type.name === "string", (property) => readPattern(property, engine));
  read("enum", true, (property) => listed("enum", property, property.items()));
  read("categories", true, (property) => listed("categories", property, property.values()));
  return found.filter((constraint) => constraint !== undefined);
}

const ANY_NUMBER = numberType(PLAIN_STYLE);

/** A string is read as a cell would be, and other JSON as it stands. Either may be the other way. */
function readConstant(constant: Descriptor, type: FieldType, engine: Engine): Cell | undefined {
  const readers = [type.own.read, type.readConstant];
  const cell = Cell.of(constant.text, engine);
  if (constant.kind !== "string") readers.reverse();
  return readers.some((read) => read?.(cell)) ? cell : constant.mustBe(type.expected);
}

function readPattern(property: Descriptor, engine: Engine): Constraint | undefined {
  const source = property.string();
  if (source === undefined) return undefined;
  const pattern = compilePattern(source, (steps) => engine.spend(steps, property.offset));
  return "why" in pattern
    ? property.refuse(`${quote(shorten(source))} ${pattern.why}`, pattern.code)
    : matching(pattern);
}
