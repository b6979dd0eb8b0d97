import { Abort, type Diagnostic, type Fault, locate, quote, toText } from "../../../../core/index.ts";
import { decodeText } from "../../../decoding/decode.ts";
import { MAX_REPORTS } from "../../../document/entry.ts";
import { shorten } from "../../../document/shorten.ts";
import { MAX_COLUMNS } from "../../../formats/csv/options.ts";
import type { Key } from "../constraints/keys.ts";
import { Engine } from "../types/cell.ts";
import { type Descriptor, type Findings, readDescriptor } from "./descriptor.ts";
import { type Field, missingValuesOf, readField, readMissingValues } from "./read-field.ts";

const FIELDS_MATCH = ["exact", "equal", "subset", "superset", "partial"] as const;

/** A Table Schema that has been read and found sound. */
export interface Schema {
  /** Its title, or else its description. */
  readonly summary?: string;
  readonly fields: readonly Field[];
  readonly fieldsMatch: (typeof FIELDS_MATCH)[number];
  readonly keys: readonly Key[];
}

export type Loaded = { ok: true; schema: Schema; warnings: Diagnostic[] } | { ok: false; errors: Diagnostic[] };

/** The whole way from a file to a schema. It generates no code. */
export function load(source: string | Uint8Array, engine = new Engine()): Loaded {
  const { text, fault } = decodeSource(source);
  const findings: Findings = { faults: fault ? [fault] : [], warnings: [] };
  let schema: Schema | undefined;
  try {
    const root = fault ? undefined : readDescriptor(text, findings)?.object();
    schema = root && readSchema(root, engine);
  } catch (error) {
    if (!(error instanceof Abort)) throw error;
    findings.faults.push({ ...error.fault, message: "the schema takes too many steps to read" });
  }
  const located = (faults: Fault[]): Diagnostic[] =>
    locate(text, faults.toSorted((a, b) => a.offset - b.offset).slice(0, MAX_REPORTS));
  if (!schema || findings.faults.length > 0) return { ok: false, errors: located(findings.faults) };
  return { ok: true, schema, warnings: located(findings.warnings) };
}

function decodeSource(source: string | Uint8Array): { text: Uint8Array; fault?: Fault } {
  if (!(source instanceof Uint8Array)) return toText(source.replace(/^\ufeff/, ""));
  const decoded = decodeText(source, {});
  if (decoded.ok) return decoded;
  // The decoder's hint names an option, and a schema has none.
  return { text: decoded.text, fault: { ...decoded.fault, hint: "Save the schema as JSON in UTF-8." } };
}

function readSchema(root: Descriptor, engine: Engine): Schema | undefined {
  const list = root.get("fields");
  if (!list) {
    const wrapped = root.get("schema") ?? root.get("resources");
    return root.refuse(
      `has no "fields"${wrapped ? '. This is a data package or a resource: keep only its "schema"' : ""}`,
    );
  }
  const descriptors = list.items();
  if (descriptors.length === 0) return list.kind === "array" ? list.refuse("must not be empty") : undefined;
  if (descriptors.length > MAX_COLUMNS) return list.refuse(`has more than ${MAX_COLUMNS} items`, "too_costly");

  const missing = readMissingValues(root, missingValuesOf([""]));
  const types = new Map();
  const read = descriptors.map((descriptor) => readField(descriptor, missing, types, engine));
  const fieldsMatch = readFieldsMatch(root.get("fieldsMatch"));
  if (!read.every((field) => field !== undefined)) return undefined;

  const keys = readKeys(root, read);
  const foreignKeys = root.get("foreignKeys");
  if (foreignKeys && foreignKeys.text !== "[]")
    foreignKeys.warn("not_checked", "are not checked: a table is read alone, row by row");
  const primary = new Set(keys.find(({ name }) => name === "primaryKey")?.fields);
  const names = uniqueNames(read, descriptors);
  const fields = read.map((field, at) => ({ ...field, key: names[at], required: field.required || primary.has(at) }));
  const summary = [root.get("title"), root.get("description")].find((property) => property?.kind === "string")?.text;
  return { summary, fields, fieldsMatch, keys };
}

/** Published schemas also write it as an array of one word. */
function readFieldsMatch(property: Descriptor | undefined): Schema["fieldsMatch"] {
  const items = property?.kind === "array" ? property.items() : [];
  return (items.length === 1 ? items[0] : property)?.oneOf(FIELDS_MATCH) ?? "exact";
}

/** Version 1 lets names repeat, and an object's keys cannot. */
function uniqueNames(fields: readonly Field[], descriptors: readonly Descriptor[]): string[] {
  const taken = new Set(fields.map(({ name }) => name));
  const suffixes = new Map<string, number>();
  return fields.map(({ name }, at) => {
    let [key, suffix] = [name, suffixes.get(name) ?? 1];
    if (suffixes.has(name)) {
      while (taken.has(key)) key = `${name}_${++suffix}`;
      descriptors[at]
        .get("name")
        ?.warn("duplicate_column", `${quote(shorten(name))} is repeated, so its key is ${quote(shorten(key))}`);
    }
    suffixes.set(name, suffix);
    taken.add(key);
    return key;
  });
}

function readKeys(root: Descriptor, fields: readonly Field[]): Key[] {
  const places = new Map(fields.map(({ name }, at) => [name, at] as const).reverse());
  function readKey(name: Key["name"], key: Descriptor): Key {
    // Version 1 may give a single name without its array.
    const names = key.kind === "string" ? [key] : key.items();
    const found = names.flatMap(
      (one) => places.get(one.text) ?? one.refuse(`names ${one.shown}, which is not a field`) ?? [],
    );
    return { name, fields: [...new Set(found)] };
  }
  const primary = root.get("primaryKey");
  const all: Key[] = [
    ...(primary ? [readKey("primaryKey", primary)] : []),
    ...fields.flatMap(({ unique }, at): Key[] => (unique ? [{ name: "unique", fields: [at] }] : [])),
    ...(root.get("uniqueKeys")?.items() ?? []).map((key) => readKey("uniqueKeys", key)),
  ];
  // A primary key is often declared unique as well. One repeat is one error.
  const distinct = new Map(all.toReversed().map((key) => [String(key.fields.toSorted()), key]));
  return all.filter((key) => key.fields.length > 0 && distinct.get(String(key.fields.toSorted())) === key);
}
