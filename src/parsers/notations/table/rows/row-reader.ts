import { encode, type Fault, type JsonBuffer, type Tape } from "../../../../core/index.ts";
import type { Note } from "../../../document/entry.ts";
import { hasNoText, isQuoted, offsetOf, spanOf, textOf } from "../../../formats/csv/cells.ts";
import type { Row } from "../../../formats/csv/rows.ts";
import { ABSENT } from "../constraints/byte-index.ts";
import { claimKey, type SeenKeys } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Schema } from "../schema/load.ts";
import { type Engine, Source } from "../types/cell.ts";
import { Column, type Tidying } from "./column.ts";
import { type BadRow, explainRow, type Repeat } from "./faults.ts";
import { shown } from "./names.ts";
import type { RowJson } from "./row-json.ts";
import { readerFor } from "./settle.ts";
import type { ColumnSpelling } from "./spellings.ts";

/** What lasts from one window to the next. Plain data. */
export interface State {
  readonly maxDepth: number;
  readonly sources: readonly number[];
  readonly unnamed: readonly number[];
  readonly spellings: readonly ColumnSpelling[];
  readonly keys: SeenKeys;
  /** The warnings that have been given. */
  readonly told: Set<number>;
}

/** What one thread needs for a document, and makes once. */
export interface Reading {
  readonly schema: Schema;
  readonly options: TableOptions;
  readonly engine: Engine;
  readonly json: RowJson;
}

const TIDYINGS = {
  spaces: { code: "spaces_dropped", did: "Spaces around values were dropped" },
  "zero fraction": { code: "spelling_detected", did: "Whole numbers were read without the .0 after them" },
};

const NO_CELL = -1;
/** What a cell costs besides its grammars, in the interpreter's steps. */
const STEPS_A_CELL = 4;

/** Checks and writes the rows of one window. An ordinary cell is read where it lies, and becomes no string. */
export class RowReader {
  readonly #schema: Schema;
  readonly #options: TableOptions;
  readonly #state: State;
  readonly #tape: Tape;
  readonly #source: Source;
  readonly #columns: readonly Column[];
  readonly #keys: readonly (readonly Column[])[];
  readonly #json: RowJson;
  /** The cell that is being read. */
  #entry = NO_CELL;

  constructor({ schema, options, engine, json }: Reading, state: State, tape: Tape, note: (note: Note) => void) {
    this.#schema = schema;
    this.#options = options;
    this.#state = state;
    this.#tape = tape;
    this.#source = new Source(tape, engine);
    this.#columns = schema.fields.map((field, at) => {
      const tidied = (how: Tidying): void => {
        const warning = 2 * at + (how === "spaces" ? 0 : 1);
        if (state.told.has(warning)) return;
        state.told.add(warning);
        const { code, did } = TIDYINGS[how];
        note({
          code,
          message: `${did} in the column ${shown(field.name)}, from here on.`,
          offset: offsetOf(tape, this.#entry),
        });
      };
      return new Column(
        field,
        this.#source,
        readerFor(field.type, state.spellings[at]),
        options.strict ? undefined : tidied,
      );
    });
    this.#keys = schema.keys.map(({ fields }) => fields.map((at) => this.#columns[at]));
    this.#json = json;
  }

  check(row: Row): Fault[] | undefined {
    const columns = this.#columns;
    this.#source.engine.spend(STEPS_A_CELL * columns.length, row.start);
    let good = true;
    for (let at = 0; at < columns.length; at++) {
      this.#read(columns[at], this.#entryOf(row, this.#state.sources[at]));
      good &&= columns[at].isGood();
    }
    const repeats = this.#keys.length > 0 ? this.#claimKeys(row) : undefined;
    const strays = this.#state.unnamed.length > 0 ? this.#straysIn(row) : undefined;
    return good && !repeats && !strays?.length ? undefined : explainRow(this.#describe(row, repeats, strays));
  }

  write(_row: Row, out: JsonBuffer): void {
    this.#json.write(this.#columns, out);
  }

  #entryOf(row: Row, column: number): number {
    return column >= 0 && column < row.count ? row.cells[column] : NO_CELL;
  }

  #read(column: Column, entry: number): void {
    const tape = this.#tape;
    this.#entry = entry;
    const span = entry === NO_CELL ? NO_CELL : spanOf(tape, entry);
    const start = span < 0 ? 0 : tape.startOf(span);
    const end = span < 0 ? 0 : tape.endOf(span);
    column.plain = start < end && tape.kindOf(span) === "plain";
    if (start < end) column.read(this.#source, start, end);
    else if (entry === NO_CELL) column.verdict = "missing";
    else if (!hasNoText(tape, entry)) {
      const place = this.#placeOf(entry);
      column.read(place.source, place.start, place.end);
    } else if (this.#options.empty !== "null") column.read(this.#source, 0, 0);
    else if (isQuoted(tape, entry)) column.readEmpty(this.#source);
    else column.verdict = "missing";
  }

  /** A cell with escapes is in pieces, so its text is put together apart from the window. */
  #placeOf(entry: number): { source: Source; start: number; end: number } {
    const tape = this.#tape;
    const span = spanOf(tape, entry);
    if (span >= 0) return { source: this.#source, start: tape.startOf(span), end: tape.endOf(span) };
    const text = textOf(tape, entry);
    if (text === "") return { source: this.#source, start: 0, end: 0 };
    const source = new Source(encode(text), this.#source.engine);
    return { source, start: 0, end: source.text.length };
  }

  /** The columns that have no name, and a value in this row. */
  #straysIn(row: Row): number[] {
    return this.#state.unnamed.filter(
      (column) => column < row.count && textOf(this.#tape, row.cells[column]).trim() !== "",
    );
  }

  /** A key with a missing or unreadable part is not compared. That of a row with other faults is. */
  #claimKeys(row: Row): Repeat[] | undefined {
    let repeats: Repeat[] | undefined;
    for (let key = 0; key < this.#keys.length; key++) {
      const parts = this.#keys[key];
      if (!parts.every(hasValue)) continue;
      const line = claimKey(this.#state.keys, key, parts, row.line, row.start);
      if (line === ABSENT) continue;
      repeats ??= [];
      repeats.push({ key: this.#schema.keys[key], line });
    }
    return repeats;
  }

  #describe(row: Row, repeats: Repeat[] = [], strays: number[] = []): BadRow {
    const { sources, spellings } = this.#state;
    const cellAt = (column: number): ReturnType<BadRow["cellOf"]> => {
      const entry = this.#entryOf(row, column);
      if (entry === NO_CELL) return { offset: row.start, source: this.#source, start: 0, end: 0 };
      return { offset: offsetOf(this.#tape, entry), ...this.#placeOf(entry) };
    };
    return {
      number: row.number,
      columns: this.#columns,
      cellOf: (field) => cellAt(sources[field]),
      repeats,
      strays: strays.map(cellAt),
      spellings,
      options: this.#options,
    };
  }
}

const hasValue = ({ verdict }: Column): boolean => verdict === "value";
