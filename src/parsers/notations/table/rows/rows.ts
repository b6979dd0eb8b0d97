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

/** For what keeps nothing from one row to the next, so that documents can share it. */
function oncePerSchema<T>(make: (schema: Schema) => T): (schema: Schema) => T {
  const made = new WeakMap<Schema, T>();
  return (schema) => {
    if (!made.has(schema)) made.set(schema, make(schema));
    return made.get(schema) as T;
  };
}

const keysOf = ({ fields }: Schema): string[] => fields.map(({ key }) => key);
const counterFor = oncePerSchema(counterOfNames);
const writerFor = {
  objects: oncePerSchema((schema) => new RowJson(keysOf(schema), true)),
  arrays: oncePerSchema((schema) => new RowJson(keysOf(schema), false)),
};

/** What a schema adds to the reading of CSV. */
export function declaredRows(schema: Schema, options: TableOptions, meter?: Meter): Rows<State> {
  const { fields, keys } = schema;
  let reading: Reading | undefined;
  function readingTo(maxDepth: number): Reading {
    reading ??= { schema, options, engine: new Engine(maxDepth, meter), json: writerFor[options.rows](schema) };
    return reading;
  }
  return {
    recognizes: counterFor(schema),
    width: schema.fieldsMatch === "exact" || schema.fieldsMatch === "equal" ? fields.length : undefined,
    open(head, { maxDepth }) {
      const { sources, unnamed, notes, faults } = matchHeader(schema, head, options.strict);
      if (faults.length > 0) return { ok: false, faults };
      const spellings = settleSpellings(fields, sources, head, options, readingTo(maxDepth).engine);
      return {
        ok: true,
        state: { maxDepth, sources, unnamed, spellings: spellings.columns, keys: noKeysSeen(keys), told: new Set() },
        columns: keysOf(schema),
        notes: [...notes, ...spellings.notes],
        detected: spellings.detected,
        ordered: keys.length > 0,
      };
    },
    reader: (state, tape, note) => new RowReader(readingTo(state.maxDepth), state, tape, note),
  };
}
