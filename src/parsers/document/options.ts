import { KindGuard, type TObject, type TProperties, type TSchema, Type } from "@sinclair/typebox";
import { printable } from "../../core/index.ts";
import { encodingNamed, encodingOption } from "../decoding/encodings.ts";
import { hasRecords } from "../records/formats.ts";
import type { Entry, Options } from "./entry.ts";
import { oneOfWords } from "./option-schemas.ts";

type Value = Options[string];

/** An option is unknown, repeated, or has a value it cannot take. The message names it and what is allowed. */
export class OptionError extends Error {
  override readonly name = "OptionError";
  readonly code = "invalid_option";
}

const each = oneOfWords(["document", "line"], "line reads one document from every line, and gives an array.");
const errors = oneOfWords(["stop", "skip"], "skip keeps the good records, and lists the bad ones as rejects.");

const FOR_TABLES: TProperties = { errors, encoding: encodingOption };
const FOR_DOCUMENTS: TProperties = { each, ...FOR_TABLES };

const sharedBy = (entry: Entry): TProperties => (entry.read ? FOR_DOCUMENTS : FOR_TABLES);

/** Every option a grammar takes: its own, and those that grammars share. */
export const optionsSchema = (entry: Entry): TObject =>
  Type.Partial(Type.Object({ ...entry.options.properties, ...sharedBy(entry) }), { additionalProperties: false });

/**
 * Checks options, given as text or as typed values, and fills in the grammar's own defaults. An array stands for a repeated option.
 * The schemas are read directly, since validators generate code and coerce loosely (`""` to 0, `1` to `true`).
 */
export function resolveOptions(entry: Entry, given: Record<string, unknown>): Options {
  const { properties } = entry.options;
  const shared = sharedBy(entry);
  const options: Options = {};
  for (const name in properties) {
    if (properties[name].default !== undefined) options[name] = properties[name].default;
  }
  for (const name of Object.keys(given)) {
    const value = given[name];
    const schemas = Object.hasOwn(properties, name) ? properties : shared;
    if (!Object.hasOwn(schemas, name)) {
      const known = Object.keys({ ...properties, ...shared }).join(", ");
      throw new OptionError(`unknown option ${quote(name)}; ${entry.name} takes ${known}`);
    }
    if (Array.isArray(value)) throw new OptionError(`option "${name}" is given more than once`);
    if (value === undefined) continue;
    const settled = name === "encoding" ? readEncoding(value) : readValue(schemas[name], value);
    if (settled === undefined) {
      const allowed = name === "encoding" ? ENCODINGS : allowedBy(schemas[name]);
      throw new OptionError(`option "${name}" must be ${allowed}, not ${quote(value)}`);
    }
    options[name] = settled;
  }
  const conflict = entry.conflict?.(options);
  if (conflict) throw new OptionError(conflict);
  if (options.errors === "skip" && !hasRecords(entry, options))
    throw new OptionError(`errors=skip needs a document made of records: send each=line too, for one on every line`);
  return options;
}

const ENCODINGS = "guess or the name of a text encoding, such as utf-8, utf-16le or windows-1252";

function readEncoding(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  return value === "guess" ? value : encodingNamed(value);
}

/** The value as the schema's type, or `undefined` if the schema does not allow it. */
export function readValue(schema: TSchema, value: unknown): Value | undefined {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean") return undefined;
  const text = String(value);
  if (KindGuard.IsUnion(schema))
    return schema.anyOf.map((one) => readValue(one, value)).find((one) => one !== undefined);
  if (KindGuard.IsLiteral(schema)) return text === String(schema.const) ? schema.const : undefined;
  if (KindGuard.IsBoolean(schema)) return text === "true" || text === "false" ? text === "true" : undefined;
  if (KindGuard.IsString(schema)) return new RegExp(schema.pattern ?? "").test(text) ? text : undefined;
  const [least, most] = range(schema);
  return /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
}

function choices(schema: TSchema): string[] {
  if (KindGuard.IsUnion(schema)) return schema.anyOf.flatMap(choices);
  if (KindGuard.IsLiteral(schema)) return [String(schema.const)];
  if (KindGuard.IsBoolean(schema)) return ["true", "false"];
  if (KindGuard.IsString(schema)) return [schema.title ?? "text"];
  return [`a whole number from ${range(schema).join(" to ")}`];
}

function range(schema: TSchema): [number, number] {
  if (!KindGuard.IsInteger(schema)) throw new TypeError("an option is a literal, a boolean, a number, text or a union");
  return [schema.minimum ?? 0, schema.maximum ?? Number.MAX_SAFE_INTEGER];
}

/** What the schema allows, in words: "auto or a whole number from 0 to 9". */
export const allowedBy = (schema: TSchema): string =>
  choices(schema)
    .join(", ")
    .replace(/, (?=[^,]*$)/, " or ");

/** The caller's own text, short enough for one line and harmless in a terminal. */
export function quote(value: unknown): string {
  const characters = [...String(value)];
  return `"${printable(characters.slice(0, 40).join(""))}${characters.length > 40 ? "…" : ""}"`;
}
