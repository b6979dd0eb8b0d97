import { KindGuard, type TObject, type TSchema, Type } from "@sinclair/typebox";
import { printable } from "../../core/index.ts";
import { encodingNamed, encodingOption } from "../decoding/encodings.ts";
import type { Entry, Options } from "./entry.ts";

type Value = Options[string];

/** An option is unknown, repeated, or has a value it cannot take. The message names it and what is allowed. */
export class OptionError extends Error {
  override readonly name = "OptionError";
  readonly code = "invalid_option";
}

/** Every option a grammar takes: its own, and `encoding`. */
export const optionsSchema = (entry: Entry): TObject =>
  Type.Partial(Type.Object({ ...entry.options.properties, encoding: encodingOption }), { additionalProperties: false });

/**
 * Checks options, given as text or as typed values, and fills in the defaults. An array stands for a repeated option.
 * The schemas are read directly, since validators generate code and coerce loosely (`""` to 0, `1` to `true`).
 */
export function resolveOptions(entry: Entry, given: Record<string, unknown>): Options {
  const { properties } = entry.options;
  const options: Options = {};
  for (const name in properties) {
    if (properties[name].default !== undefined) options[name] = properties[name].default;
  }
  for (const name of Object.keys(given)) {
    const value = given[name];
    if (name !== "encoding" && !Object.hasOwn(properties, name)) {
      const known = [...Object.keys(properties), "encoding"].join(", ");
      throw new OptionError(`unknown option ${quote(name)}; ${entry.name} takes ${known}`);
    }
    if (Array.isArray(value)) throw new OptionError(`option "${name}" is given more than once`);
    if (value === undefined) continue;
    const settled = name === "encoding" ? readEncoding(value) : readValue(properties[name], value);
    if (settled === undefined) {
      const allowed = name === "encoding" ? ENCODINGS : allowedBy(properties[name]);
      throw new OptionError(`option "${name}" must be ${allowed}, not ${quote(value)}`);
    }
    options[name] = settled;
  }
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
  const [least, most] = range(schema);
  return /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
}

function choices(schema: TSchema): string[] {
  if (KindGuard.IsUnion(schema)) return schema.anyOf.flatMap(choices);
  if (KindGuard.IsLiteral(schema)) return [String(schema.const)];
  if (KindGuard.IsBoolean(schema)) return ["true", "false"];
  return [`a whole number from ${range(schema).join(" to ")}`];
}

function range(schema: TSchema): [number, number] {
  if (!KindGuard.IsInteger(schema)) throw new TypeError("an option is a literal, a boolean, an integer or their union");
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
