import { countLines, type Fault, type JsonBuffer, ROOT, type RowWriter, type Tape } from "../../../../core/index.ts";
import type { Note } from "../../../document/entry.ts";
import { hasNoText, offsetOf, textOf } from "../../../formats/csv/cells.ts";
import type { Row, Taker } from "../../../formats/csv/rows.ts";
import { ABSENT } from "../constraints/byte-index.ts";
import { claimKey, type SeenKeys } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Schema } from "../schema/load.ts";
import { type Engine, Source } from "../types/cell.ts";
import { type Batch, NO_CELL } from "./batch.ts";
import { Column, Tidying } from "./column.ts";
import { type BadRow, explainRow, type Repeat } from "./faults.ts";
import { shown } from "./names.ts";
import { settledSpelling } from "./settle.ts";
import type { ColumnSpelling } from "./spellings.ts";

/** What lasts from one window to the next. Plain data. */
export interface State {
  readonly maxDepth: number;
  readonly width: number;
  readonly sources: readonly number[];
  readonly unnamed: readonly number[];
  readonly spellings: readonly ColumnSpelling[];
  readonly keys: SeenKeys;
  /** For each field, the tidyings of which the sender has been told. */
  readonly told: number[];
}

/** What one thread needs for a document, and makes once. */
export interface Reading {
  readonly schema: Schema;
  readonly options: TableOptions;
  readonly engine: Engine;
  readonly batch: Batch;
  /** Writes a row with nothing around it. */
  readonly writer: RowWriter;
}

const TIDYINGS = [
  { how: Tidying.zeroFraction, code: "spelling_detected", did: "Whole numbers were read without the .0 after them" },
  { how: Tidying.spaces, code: "spaces_dropped", did: "Spaces around values were dropped" },
];

/** Takes the rows of one window in their order, once a batch has read their cells. */
export class RowReader {
  readonly #reading: Reading;
  readonly #state: State;
  readonly #tape: Tape;
  readonly #note: (note: Note) => void;
  readonly #source: Source;
  readonly #columns: readonly Column[];
  readonly #keys: readonly (readonly Column[])[];
  readonly #batch: Batch;
  /** The batch's row at which the latest run stopped. */
  #row = 0;
  /** Its values, once any have been taken. */
  #values: Tape | undefined;
  /** For keys: the line of the batch's first row, whether each row is on the next, and where the last starts. */
  #firstLine = 0;
  #lineEach = false;
  #lastStart = 0;
  #taker!: Taker;

  constructor(reading: Reading, state: State, tape: Tape, note: (note: Note) => void) {
    const { schema, options, engine, batch } = reading;
    this.#reading = reading;
    this.#state = state;
    this.#tape = tape;
    this.#note = note;
    this.#source = new Source(tape, engine);
    this.#columns = schema.fields.map(
      (field, at) => new Column(field, this.#source, settledSpelling(field.type, state.spellings[at]), !options.strict),
    );
    this.#keys = schema.keys.map(({ fields }) => fields.map((at) => this.#columns[at]));
    this.#batch = batch;
    batch.end = ROOT;
  }

  takeRun(taker: Taker, from: number, to: number): number {
    const batch = this.#batch;
    let record = from;
    this.#taker = taker;
    do {
      if (record >= batch.end) this.#readBatch(record);
      while (this.#row < batch.count && batch.records[this.#row] < record) this.#row++;
      record = this.#takeRows(record, to);
    } while (record === batch.end && record < to);
    return record;
  }

  check(row: Row): Fault[] | undefined {
    let good = true;
    for (const [field, column] of this.#columns.entries()) {
      this.#batch.recall(column, this.#row, field);
      if (column.tidyings !== 0) this.#tell(column, field);
      good &&= this.#batch.remarkable[this.#row] === 0 || column.isGood();
    }
    const [repeats, strays] = [this.#claimKeys(), this.#strays()];
    return good && !repeats && !strays ? undefined : explainRow(this.#describe(row, repeats, strays));
  }

  write(_row: Row, out: JsonBuffer): void {
    const { grid } = this.#batch;
    const cursor = { entry: grid.entryOf(this.#row), rows: 0, offset: 0, line: 0 };
    this.#values ??= grid.toTape();
    this.#reading.writer.write(out, this.#values, cursor, grid.entryOf(this.#row + 1));
  }

  release(): void {
    this.#values?.release();
    this.#values = undefined;
    // The next batch needs its line, and lines are counted far more quickly while they are on a tape.
    if (this.#lastStart > 0) this.#taker.lineOf(this.#lastStart);
  }

  #readBatch(from: number): void {
    const [tape, batch] = [this.#tape, this.#batch];
    this.release();
    for (let field = 0; field < this.#columns.length; field++) this.#columns[field].untold = ~this.#state.told[field];
    batch.read(tape, this.#source, from, this.#columns);
    this.#row = 0;
    if (this.#keys.length === 0 || batch.count === 0) return;
    const first = tape.startOf(batch.records[0]);
    this.#lastStart = tape.startOf(batch.records[batch.count - 1]);
    this.#firstLine = this.#taker.lineOf(first);
    this.#lineEach = countLines(tape, first, this.#lastStart) === batch.count - 1;
  }

  /** Takes the batch's rows while they follow one another, are of full width, and need no word to the sender. */
  #takeRows(from: number, to: number): number {
    const { grid, records, remarkable, count } = this.#batch;
    const [first, lastColumn] = [this.#row, this.#state.width - 1];
    let record = from;
    try {
      for (; this.#row < count && record < to && records[this.#row] === record; this.#row++) {
        if (remarkable[this.#row] === 1 || this.#batch.entryOf(this.#row, lastColumn) === NO_CELL) break;
        if (this.#strays() || this.#claimKeys()) break;
        record = this.#tape.after(record);
      }
    } finally {
      // The rows before one whose key is too much are still good.
      if (this.#row > first) {
        this.#values ??= grid.toTape();
        this.#taker.take(this.#values, grid.entryOf(first), grid.entryOf(this.#row));
      }
    }
    return record;
  }

  #tell({ field: { name }, tidyings }: Column, field: number): void {
    const { told, sources } = this.#state;
    for (const { how, code, did } of TIDYINGS) {
      if ((tidyings & how & ~told[field]) === 0) continue;
      told[field] |= how;
      const offset = offsetOf(this.#tape, this.#batch.entryOf(this.#row, sources[field]));
      this.#note({ code, message: `${did} in the column ${shown(name)}, from here on.`, offset });
    }
  }

  /** The columns that have no name, and a value in this row. */
  #strays(): number[] | undefined {
    const { unnamed } = this.#state;
    let strays: number[] | undefined;
    for (let at = 0; at < unnamed.length; at++) {
      const entry = this.#batch.entryOf(this.#row, unnamed[at]);
      if (entry === NO_CELL || hasNoText(this.#tape, entry) || textOf(this.#tape, entry).trim() === "") continue;
      strays ??= [];
      strays.push(unnamed[at]);
    }
    return strays;
  }

  /**
   * A key with a missing or unreadable part is not compared. That of a row with other faults is. A row that has stopped
   * a run claims its keys a second time, and is no repeat of itself.
   */
  #claimKeys(): Repeat[] | undefined {
    const { keys } = this.#reading.schema;
    if (keys.length === 0) return undefined;
    const start = this.#tape.startOf(this.#batch.records[this.#row]);
    const own = this.#lineEach ? this.#firstLine + this.#row : this.#taker.lineOf(start);
    let repeats: Repeat[] | undefined;
    for (let key = 0; key < keys.length; key++) {
      const parts = this.#keys[key];
      let whole = true;
      for (let part = 0; part < parts.length; part++) {
        this.#batch.recall(parts[part], this.#row, keys[key].fields[part]);
        whole &&= parts[part].verdict === "value";
      }
      const line = whole ? claimKey(this.#state.keys, key, parts, own, start) : ABSENT;
      if (line === ABSENT || line === own) continue;
      repeats ??= [];
      repeats.push({ key: keys[key], line });
    }
    return repeats;
  }

  #describe(row: Row, repeats: Repeat[] = [], strays: number[] = []): BadRow {
    const { sources, spellings } = this.#state;
    const cellAt = (column: number): ReturnType<BadRow["cellOf"]> => {
      const entry = this.#batch.entryOf(this.#row, column);
      return { offset: entry === NO_CELL ? row.start : offsetOf(this.#tape, entry), ...this.#batch.placeOf(entry) };
    };
    return {
      number: row.number,
      columns: this.#columns,
      cellOf: (field) => cellAt(sources[field]),
      repeats,
      strays: strays.map(cellAt),
      spellings,
      options: this.#reading.options,
    };
  }
}
