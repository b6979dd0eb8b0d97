import type { Meter } from "../../../../core/index.ts";
import type { Rows } from "../../../formats/csv/rows.ts";
import { noKeysSeen } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Schema } from "../schema/load.ts";
import { Engine } from "../types/cell.ts";
import { counterOfNames, matchHeader } from "./header.ts";
import { RowReader, type State } from "./row-reader.ts";
import { settleSpellings } from "./spellings.ts";

/** What a schema adds to the reading of CSV. */
export function declaredRows(schema: Schema, options: TableOptions, meter?: Meter): Rows<State> {
  const { fields, keys } = schema;
  let engine: Engine | undefined;
  const engineFor = (maxDepth: number): Engine => (engine ??= new Engine(maxDepth, meter));
  return {
    recognizes: counterOfNames(schema),
    open(head, { maxDepth }) {
      const { sources, unnamed, notes, faults } = matchHeader(schema, head, options.strict);
      if (faults.length > 0) return { ok: false, faults };
      const spellings = settleSpellings(
        fields,
        sources,
        { rows: head.sample(), offsets: head.offsets },
        options,
        engineFor(maxDepth),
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
    reader: (state, tape, note) => new RowReader(schema, options, engineFor(state.maxDepth), state, tape, note),
  };
}
