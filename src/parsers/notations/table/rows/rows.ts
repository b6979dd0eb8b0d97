import { type Meter, type RowLayout, RowWriter } from "../../../../core/index.ts";
import type { Rows } from "../../../formats/csv/rows.ts";
import { noKeysSeen } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Schema } from "../schema/load.ts";
import { Engine } from "../types/cell.ts";
import { counterOfNames, matchHeader, targetsOf } from "./header.ts";
import { RowReader, type State } from "./row-reader.ts";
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

function outputOf(schema: Schema, asObjects: boolean): { layout: RowLayout; writer: RowWriter } {
  const [open, close] = asObjects ? "{}" : "[]";
  const gaps = keysOf(schema).map((key, at) => (at === 0 ? open : ",") + (asObjects ? `${JSON.stringify(key)}:` : ""));
  const layout: RowLayout = { fields: gaps.map(() => "valueOrNull"), gaps: [...gaps, close] };
  return { layout, writer: new RowWriter(layout) };
}

const outputFor = {
  objects: oncePerSchema((schema) => outputOf(schema, true)),
  arrays: oncePerSchema((schema) => outputOf(schema, false)),
};

/** What a schema adds to the reading of CSV. */
export function declaredRows(schema: Schema, options: TableOptions, meter?: Meter): Rows<State> {
  const { fields, keys } = schema;
  const { layout, writer } = outputFor[options.rows](schema);
  let engine: Engine | undefined;
  function engineTo(maxDepth: number): Engine {
    engine ??= new Engine(maxDepth, meter);
    return engine;
  }
  return {
    recognizes: counterFor(schema),
    width: schema.fieldsMatch === "exact" || schema.fieldsMatch === "equal" ? fields.length : undefined,
    open(head, { maxDepth }) {
      const { sources, unnamed, notes, faults } = matchHeader(schema, head, options.strict);
      if (faults.length > 0) return { ok: false, faults };
      const spellings = settleSpellings(fields, sources, head, options, engineTo(maxDepth));
      return {
        ok: true,
        state: {
          maxDepth,
          sources,
          targets: targetsOf(sources, head.width),
          unnamed,
          spellings: spellings.columns,
          keys: noKeysSeen(keys),
          told: fields.map(() => 0),
        },
        columns: keysOf(schema),
        notes: [...notes, ...spellings.notes],
        detected: spellings.detected,
        ordered: keys.length > 0,
      };
    },
    layout: () => layout,
    reader: (state, tape, note) =>
      new RowReader({ schema, options, engine: engineTo(state.maxDepth), writer }, state, tape, note),
  };
}
