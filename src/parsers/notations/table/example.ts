import { Abort } from "../../../core/index.ts";
import { isGoodValue } from "./rows/column.ts";
import type { Schema } from "./schema/load.ts";
import type { Field } from "./schema/read-field.ts";
import { Cell, type Engine } from "./types/cell.ts";

/** A file for a sender to fill in: the header, and a good row if one can be made. */
export function exampleOf({ fields }: Schema, engine: Engine): string {
  const cells = exampleRow(fields, engine);
  const rows = [fields.map(({ name }) => name)];
  if (cells.every((cell) => cell !== undefined) && cells.some((cell) => cell !== "")) rows.push(cells);
  return rows.map((row) => `${row.map(inCsv).join(",")}\n`).join("");
}

function exampleRow(fields: readonly Field[], engine: Engine): (string | undefined)[] {
  try {
    return fields.map((field) => exampleCell(field, engine));
  } catch (error) {
    // A stranger's schema has used up its steps.
    if (error instanceof Abort) return [];
    throw error;
  }
}

const inCsv = (text: string): string => (/^[ #']|[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

function exampleCell(field: Field, engine: Engine): string | undefined {
  const { type, constraints, missing } = field;
  const edges = constraints.flatMap(({ values = [] }) => values.slice(0, 20));
  const values = [type.example, ...edges, ...(type.value === "json" ? within(edges.map(Number)) : [])];
  const least = Number(constraints.find(({ name }) => name === "minLength")?.keywords?.minLength ?? 1);
  const candidates = [
    field.example ?? [],
    values.map((value) => type.spell?.(value) ?? value),
    "x".repeat(Math.min(least, 1000)),
  ];
  const good = candidates.flat().find((text) => isGoodValue(field, Cell.of(text, engine)));
  return good ?? (field.required ? undefined : missing.texts[0]);
}

/** Numbers that may lie inside bounds which are not allowed themselves. */
const within = (bounds: readonly number[]): string[] =>
  [(bounds[0] + bounds[1]) / 2, ...bounds.flatMap((bound) => [Math.floor(bound) + 1, Math.ceil(bound) - 1])]
    .filter(Number.isFinite)
    .map(String);
