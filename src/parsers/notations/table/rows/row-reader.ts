import { countLines, type Fault, type JsonBuffer, type RowWriter, type Tape } from "../../../../core/index.ts";
import type { Note } from "../../../document/entry.ts";
import { hasNoText, offsetOf, textOf } from "../../../formats/csv/cells.ts";
import type { Row, Taker } from "../../../formats/csv/rows.ts";
import { ABSENT } from "../constraints/byte-index.ts";
import { claimKey, type SeenKeys } from "../constraints/keys.ts";
import type { TableOptions } from "../options.ts";
import type { Schema } from "../schema/load.ts";
import { type Engine, Source } from "../types/cell.ts";
import { Batch } from "./batch.ts";
import { Column, Tidying } from "./column.ts";
import { type BadRow, explainRow, type Repeat } from "./faults.ts";
import { NO_COLUMN } from "./header.ts";
import { shown } from "./names.ts";
import { settledSpelling } from "./settle.ts";
import type { ColumnSpelling } from "./spellings.ts";

/** What lasts from one window to the next. Plain data. */
export interface State {
  readonly maxDepth: number;
  readonly sources: readonly number[];
  readonly targets: readonly number[];
  readonly unnamed: readonly number[];
  readonly spellings: readonly ColumnSpelling[];
  readonly keys: SeenKeys;
  /** For each field, the tidyings of which the sender has been told. */
  readonly told: number[];
}

/** What is the same for all the windows of a document. */
export interface Reading {
  readonly schema: Schema;
  readonly options: TableOptions;
  readonly engine: Engine;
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
    const { schema, options, engine } = reading;
    this.#reading = reading;
    this.#state = state;
    this.#tape = tape;
    this.#note = note;
    this.#source = new Source(tape, engine);
    this.#columns = schema.fields.map(
      (field, at) => new Column(field, this.#source, settledSpelling(field.type, state.spellings[at]), !options.strict),
    );
    this.#keys = schema.keys.map(({ fields }) => fields.map((at) => this.#columns[at]));
    const { sources, targets } = state;
    this.#batch = Batch.borrow({ tape, source: this.#source, options, columns: this.#columns, sources, targets });
  }

  takeRun(taker: Taker, from: number, to: number): number {
    const batch = this.#batch;
    let record = from;
    this.#taker = taker;
    do {
      if (record >= batch.end) this.#readBatch(record);
      while (this.#row < batch.grid.rows && batch.records[this.#row] < record) this.#row++;
      record = this.#takeRows(record, to);
    } while (record === batch.end && record < to);
    return record;
  }

  check(row: Row): Fault[] | undefined {
    let good = true;
    for (let field = 0; field < this.#columns.length; field++) {
      const column = this.#columns[field];
      this.#batch.recall(column, this.#row, field);
      if (column.tidyings !== 0) this.#tell(row, column, field);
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
    this.#finishBatch();
    this.#batch.release();
  }

  #finishBatch(): void {
    this.#values?.release();
    this.#values = undefined;
    // The next batch needs its line, and lines are counted far more quickly while they are on a tape.
    if (this.#lastStart > 0) this.#taker.lineOf(this.#lastStart);
  }

  #readBatch(from: number): void {
    const [tape, batch] = [this.#tape, this.#batch];
    this.#finishBatch();
    for (let field = 0; field < this.#columns.length; field++) this.#columns[field].untold = ~this.#state.told[field];
    batch.read(from);
    this.#row = 0;
    if (this.#keys.length === 0 || batch.grid.rows === 0) return;
    const first = tape.startOf(batch.records[0]);
    this.#lastStart = tape.startOf(batch.records[batch.grid.rows - 1]);
    this.#firstLine = this.#taker.lineOf(first);
    this.#lineEach = countLines(tape, first, this.#lastStart) === batch.grid.rows - 1;
  }

  /** Takes the batch's rows while they follow one another, and none is remarkable. */
  #takeRows(from: number, to: number): number {
    const { grid, records, remarkable } = this.#batch;
    const first = this.#row;
    let record = from;
    try {
      for (; this.#row < grid.rows && record < to && records[this.#row] === record; this.#row++) {
        if (remarkable[this.#row] === 1 || this.#strays() || this.#claimKeys()) break;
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

  #tell(row: Row, { field: { name }, tidyings }: Column, field: number): void {
    const { told, sources } = this.#state;
    for (const { how, code, did } of TIDYINGS) {
      if ((tidyings & how & ~told[field]) === 0) continue;
      told[field] |= how;
      const offset = offsetOf(this.#tape, row.cells[sources[field]]);
      this.#note({ code, message: `${did} in the column ${shown(name)}, from here on.`, offset });
    }
  }

  /** The columns that have no name, and a value in this row. */
  #strays(): number[] | undefined {
    const { unnamed } = this.#state;
    if (unnamed.length === 0) return undefined;
    const tape = this.#tape;
    const cells = tape.childrenOf(this.#batch.records[this.#row]);
    const strays = unnamed.filter(
      (column) => column < cells.length && !hasNoText(tape, cells[column]) && textOf(tape, cells[column]).trim() !== "",
    );
    return strays.length > 0 ? strays : undefined;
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
      if (column === NO_COLUMN || column >= row.count)
        return { offset: row.start, source: this.#source, start: 0, end: 0 };
      return { offset: offsetOf(this.#tape, row.cells[column]), ...this.#batch.placeOf(row.cells[column]) };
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
