import type { Fault } from "../../../../core/index.ts";
import { MAX_REPORTS, type Note } from "../../../document/entry.ts";
import { keyOf } from "../../../document/text-key.ts";
import { plural } from "../../../document/words.ts";
import type { TableHead } from "../../../formats/csv/rows.ts";
import type { Schema } from "../schema/load.ts";
import type { Field } from "../schema/read-field.ts";
import { folded, nearest, shown } from "./names.ts";

export const NO_COLUMN = -1;

export interface Matching {
  /** For each field, its column, or `NO_COLUMN`. */
  readonly sources: readonly number[];
  /** Columns with no name, which are dropped as long as they are empty. */
  readonly unnamed: readonly number[];
  readonly notes: Note[];
  readonly faults: Fault[];
}

const allowsMore = ({ fieldsMatch }: Schema): boolean => fieldsMatch === "subset" || fieldsMatch === "partial";
const allowsFewer = ({ fieldsMatch }: Schema): boolean => fieldsMatch === "superset" || fieldsMatch === "partial";

/** Pairs of a column and a field that are compared for a suggestion. */
const MAX_COMPARISONS = 5000;

/** Finds each field's column. */
export function matchHeader(schema: Schema, head: TableHead, strict: boolean): Matching {
  const { fields } = schema;
  const { names, offsets } = head;
  if (!names) return matchByPlace(schema, head);
  if (names.length === fields.length && fields.every(({ name }, at) => name === names[at]))
    return matchByPlace(schema, head);

  const sources = fields.map(() => NO_COLUMN);
  for (const spelling of strict ? [String] : [String, folded]) pair(fields, names, sources, spelling);
  const taken = new Set(sources);
  const strays = [...names.keys()].filter((column) => !taken.has(column));
  const absent = new Set(fields.filter((_, at) => sources[at] === NO_COLUMN));
  if (absent.size === fields.length && fields.length > 1) return refusal(noneMatches(schema, head));

  const found = {
    sources,
    unnamed: [] as number[],
    notes: strict ? [] : notesOnNames(schema, head, sources),
    faults: [] as Fault[],
  };
  const refuse = (offset: number, message: string, more: Partial<Fault>): unknown =>
    found.faults.push({ code: "header", message, offset, ...more });
  const drop = (column: number, message: string): unknown =>
    found.notes.push({ code: "column_dropped", message, offset: offsets[column] });
  const fieldOf = new Map(fields.map((field) => [keyOf(strict ? field.name : folded(field.name)), field]));
  const suggests = strays.length * absent.size <= MAX_COMPARISONS;
  const explained = new Set<Field>();

  for (const column of strays) {
    const name = names[column];
    const repeated = fieldOf.get(keyOf(strict ? name : folded(name)));
    const meant = suggests ? nearest(name, [...absent], (field) => [field.name, field.title ?? ""]) : undefined;
    const question = meant && `Did you mean ${shown(meant.name)}?`;
    if (repeated)
      refuse(offsets[column], `the column ${shown(name)} is there twice`, {
        field: repeated.key,
        hint: "Remove one of the two.",
      });
    else if (allowsMore(schema))
      drop(column, `The column ${shown(name)} is not in the schema, and was dropped.${question ? ` ${question}` : ""}`);
    else if (name === "" && !strict) {
      found.unnamed.push(column);
      drop(column, `Column ${column + 1} has no name and no values, and was dropped.`);
    } else {
      refuse(offsets[column], `the column ${shown(name)} is not in the schema`, {
        ...(meant && { field: meant.key }),
        hint: question ?? `Remove it. ${listOf(fields)}`,
      });
      if (meant) explained.add(meant);
    }
  }

  for (const field of absent) {
    if (explained.has(field) || (allowsFewer(schema) && !field.required && absent.size < fields.length)) continue;
    const like = suggests ? nearest(field.name, strays, (column) => [names[column]]) : undefined;
    const hint =
      like === undefined
        ? `Add it${field.required ? "" : ", even if it stays empty"}.`
        : `Did you mean it by ${shown(names[like])}? Rename that column.`;
    refuse(head.offset, `the column ${shown(field.name)} is missing`, { field: field.key, hint });
  }

  const misplaced =
    strict && schema.fieldsMatch === "exact" && found.faults.length === 0
      ? sources.findIndex((column, at) => column !== at)
      : -1;
  if (misplaced >= 0)
    refuse(
      offsets[misplaced],
      `expected the column ${shown(fields[misplaced].name)}, found ${shown(names[misplaced])}`,
      {
        field: fields[misplaced].key,
        hint: `${listOf(fields)} Put them in that order, or send strict=false.`,
      },
    );
  return { ...found, faults: found.faults.slice(0, MAX_REPORTS) };
}

/** For each of the table's columns, its field or -1. */
export function targetsOf(sources: readonly number[], width: number): number[] {
  const targets = new Array<number>(width).fill(-1);
  for (const [field, column] of sources.entries()) if (column !== NO_COLUMN) targets[column] = field;
  return targets;
}

/** Gives free fields the free columns that are spelled alike. Equal names pair off in their order. */
function pair(
  fields: readonly Field[],
  names: readonly string[],
  sources: number[],
  spelling: (name: string) => string,
): void {
  const waiting = new Map<string, number[]>();
  for (let at = fields.length - 1; at >= 0; at--) {
    if (sources[at] !== NO_COLUMN) continue;
    const key = keyOf(spelling(fields[at].name));
    if (!waiting.get(key)?.push(at)) waiting.set(key, [at]);
  }
  const taken = new Set(sources);
  for (const [column, name] of names.entries()) {
    const alike = waiting.size === 0 || taken.has(column) ? undefined : waiting.get(keyOf(spelling(name)));
    // "ID" could be either of the fields "id" and "Id".
    if (alike?.length && fields[alike[0]].name === fields[alike.at(-1) as number].name)
      sources[alike.pop() as number] = column;
  }
}

function notesOnNames(
  { fields, fieldsMatch }: Schema,
  { names = [], offsets, offset }: TableHead,
  sources: readonly number[],
): Note[] {
  const notes: Note[] = [];
  const renamed = [...fields.keys()].filter(
    (at) => sources[at] !== NO_COLUMN && names[sources[at]] !== fields[at].name,
  );
  if (renamed.length > 0) {
    const [first] = renamed;
    const others = renamed.length > 1 ? `, and ${plural(renamed.length - 1, "other")} likewise` : "";
    const message = `The column ${shown(names[sources[first]])} was taken for ${shown(fields[first].name)}${others}.`;
    notes.push({ code: "columns_matched", message, offset: offsets[sources[first]] });
  }
  if (fieldsMatch === "exact" && sources.some((column, at) => at > 0 && column < sources[at - 1]))
    notes.push({
      code: "columns_matched",
      message: "The columns are in another order than the schema's, and were matched by name.",
      offset,
    });
  return notes;
}

function matchByPlace(schema: Schema, { width, offset }: TableHead): Matching {
  const { fields } = schema;
  const lacking = fields.slice(width);
  const fits =
    width > fields.length ? allowsMore(schema) : lacking.every((field) => allowsFewer(schema) && !field.required);
  if (!fits) {
    const [expected, found] = [fields.length, width].map((count) => plural(count, "field"));
    return refusal({
      code: "column_count",
      message: `the first row has ${found}, expected ${expected}`,
      offset,
      expected: [expected],
      found,
      hint: listOf(fields),
    });
  }
  const message = `The schema has only ${plural(fields.length, "field")}, so the columns after those were dropped.`;
  const notes = width > fields.length ? [{ code: "column_dropped", message, offset }] : [];
  return { sources: fields.map((_, at) => (at < width ? at : NO_COLUMN)), unnamed: [], notes, faults: [] };
}

function noneMatches({ fields }: Schema, { names = [], offset, width }: TableHead): Fault {
  const known = new Set(fields.map(({ name }) => keyOf(folded(name))));
  const cure = names.some((name) => known.has(keyOf(folded(name))))
    ? "Spell them so, or send strict=false."
    : width === fields.length
      ? "If this line is data, send header=false."
      : "If this line is a title, send skip= with the number of lines above the header.";
  return {
    code: "header",
    message: "this line has none of the schema's columns",
    offset,
    hint: `${listOf(fields)} ${cure}`,
  };
}

const refusal = (fault: Fault): Matching => ({ sources: [], unnamed: [], notes: [], faults: [fault] });

const LISTED = 12;

function listOf(fields: readonly Field[]): string {
  const more = fields.length > LISTED ? ` and ${plural(fields.length - LISTED, "other")}` : "";
  return `The columns are ${fields
    .slice(0, LISTED)
    .map(({ name }) => shown(name))
    .join(", ")}${more}.`;
}

/** For finding the header: how many of a line's cells name a field. */
export function counterOfNames({ fields }: Schema): (cells: string[]) => number {
  const known = new Set(fields.map(({ name }) => keyOf(folded(name))));
  const exact = new Set(fields.map(({ name }) => keyOf(name)));
  return (cells) => cells.filter((cell) => exact.has(keyOf(cell)) || known.has(keyOf(folded(cell)))).length;
}
