import type { Meter } from "../../../../core/index.ts";
import type { Rows } from "../../../formats/csv/rows.ts";
import { noKeysSeen } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Schema } from "../schema/load.ts";
import { Engine } from "../types/cell.ts";
import { counterOfNames, matchHeader } from "./header.ts";
import { RowJson } from "./row-json.ts";
import { type Reading, RowReader, type State } from "./row-reader.ts";
import { settleSpellings } from "./spellings.ts";

const writers = { objects: new WeakMap<Schema, RowJson>(), arrays: new WeakMap<Schema, RowJson>() };

/** A writer keeps nothing from one row to the next, so documents share it. */
function jsonFor(schema: Schema, form: TableOptions["rows"]): RowJson {
  const json =
    writers[form].get(schema) ??
    new RowJson(
      schema.fields.map(({ key }) => key),
      form === "objects",
    );
  writers[form].set(schema, json);
  return json;
}

/** What a schema adds to the reading of CSV. */
export function declaredRows(schema: Schema, options: TableOptions, meter?: Meter): Rows<State> {
  const { fields, keys } = schema;
  let reading: Reading | undefined;
  function readingTo(maxDepth: number): Reading {
    reading ??= { schema, options, engine: new Engine(maxDepth, meter), json: jsonFor(schema, options.rows) };
    return reading;
  }
  return {
    recognizes: counterOfNames(schema),
    width: schema.fieldsMatch === "exact" || schema.fieldsMatch === "equal" ? fields.length : undefined,
    open(head, { maxDepth }) {
      const { sources, unnamed, notes, faults } = matchHeader(schema, head, options.strict);
      if (faults.length > 0) return { ok: false, faults };
      const spellings = settleSpellings(
        fields,
        sources,
        { rows: head.sample(), offsets: head.offsets },
        options,
        readingTo(maxDepth).engine,
      );
      return {
        ok: true,
        state: { maxDepth, sources, unnamed, spellings: spellings.columns, keys: noKeysSeen(keys), told: new Set() },
        columns: fields.map(({ key }) => key),
        notes: [...notes, ...spellings.notes],
        detected: spellings.detected,
        ordered: keys.length > 0,
      };
    },
    reader: (state, tape, note) => new RowReader(readingTo(state.maxDepth), state, tape, note),
  };
}
