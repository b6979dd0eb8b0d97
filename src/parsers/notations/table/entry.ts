import { DEFAULT_MAX_DEPTH, type Diagnostic, Meter, printable } from "../../../core/index.ts";
import type { Entry } from "../../document/entry.ts";
import { conflict } from "../../formats/csv/options.ts";
import { tableRecords } from "../../formats/csv/table.ts";
import { variants } from "../../formats/csv/variants.ts";
import { exampleOf } from "./example.ts";
import { options, type TableOptions } from "./options.ts";
import { declaredRows } from "./rows/rows.ts";
import { load, type Schema } from "./schema/load.ts";
import { Engine } from "./types/cell.ts";
import { valueSchemaOf } from "./value-schema.ts";

/** What a stranger's schema may take, in the interpreter's steps: to be loaded, and again for each document. */
const STEP_BUDGET = 30_000_000;

/** A loaded Table Schema. Its `warnings` say what in the schema is not checked. */
export interface DeclaredTable extends Entry {
  readonly warnings: readonly Diagnostic[];
  readonly valueSchema: Record<string, unknown>;
}

/** Serves a Table Schema under a name. `interpreted` is for a stranger's: its cost is bounded, and nothing is compiled for it. */
export function tableEntry(
  name: string,
  source: string | Uint8Array,
  { interpreted = false }: { interpreted?: boolean } = {},
): { ok: true; entry: DeclaredTable } | { ok: false; errors: Diagnostic[] } {
  const newMeter = (): Meter | undefined => (interpreted ? new Meter(STEP_BUDGET) : undefined);
  const loaded = load(source, new Engine(DEFAULT_MAX_DEPTH, newMeter()));
  if (!loaded.ok) return loaded;
  const { schema, warnings } = loaded;
  let example: string | undefined;
  const entry: DeclaredTable = {
    name,
    description:
      printable(schema.summary?.split("\n")[0].slice(0, 300).toWellFormed() ?? "").trim() ||
      `The table in ${name}.table.json.`,
    // Workers and the command line never ask for these.
    get example(): string {
      example ??= exampleOf(schema, new Engine(DEFAULT_MAX_DEPTH, newMeter()));
      return example;
    },
    get valueSchema() {
      return valueSchemaOf(schema);
    },
    options,
    variants,
    costPerByte: costPerByte(schema),
    warnings,
    conflict,
    records: (given: TableOptions) => tableRecords(given, declaredRows(schema, given, newMeter())),
  };
  return { ok: true, entry };
}

/** The worst cases are a table of short bad cells, each with its hint, and a pattern that keeps all its states alive. */
function costPerByte({ fields, fieldsMatch }: Schema): number {
  const patterns = fields.flatMap(({ constraints }) => constraints.map(({ cost = 0 }) => cost));
  const perRow = fieldsMatch === "superset" || fieldsMatch === "partial" ? 100 * fields.length : 0;
  return 2000 + 20 * patterns.reduce((most, cost) => Math.max(most, cost), 0) + perRow;
}
