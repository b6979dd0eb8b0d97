import { encode, Grid, GridValue, ROOT, type Tape } from "../../../../core/index.ts";
import { hasNoText, isBlank, spanOf, textOf } from "../../../formats/csv/cells.ts";
import type { TableOptions } from "../options.ts";
import { Source } from "../types/cell.ts";
import type { Column } from "./column.ts";
import { NO_COLUMN } from "./header.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { text: TEXT, json: JSON_TEXT } = GridValue;

/** With the tape that they are on, this many cells stay in the processor's cache. */
const CELLS = 2 ** 14;
/** What a cell costs besides its grammars, in the interpreter's steps. */
const STEPS_A_CELL = 4;

/** A cell's mark is its tidyings, or one of these. In the grid an empty value is null, so an empty text is marked. */
const [INVALID, EMPTY_TEXT] = [0x80, 0x40];
const QUOTES = encode('""');
const NO_BYTES = new Uint8Array(0);

/** Records on a tape, and how to read them. */
export interface Window {
  readonly tape: Tape;
  readonly source: Source;
  readonly options: TableOptions;
  /** For each field, its reader and its place in the table. For each place, its field or -1. */
  readonly columns: readonly Column[];
  readonly sources: readonly number[];
  readonly targets: readonly number[];
}

export interface Place {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/**
 * Some of a window's rows, read a column at a time. So a column's grammar is tried on all its cells in one call, and
 * its loop does the same thing again and again. Cells become values in a grid, from which compiled code writes the JSON.
 */
export class Batch {
  /** Making a batch costs as much as reading a small table, so one is kept. A parse inside a callback gets another. */
  static #idle: Batch | undefined;
  readonly grid = new Grid();
  /** The entry of each row, and the entry up to which records have been looked at. */
  readonly records: number[] = [];
  end = ROOT;
  /** 1 for a row that is short, or has a cell that is bad or was tidied in a way that is news to the sender. */
  remarkable = NO_BYTES;
  /** For each value in the grid. */
  #marks = NO_BYTES;
  /** For each cell of the column that is being read. */
  #verbatim = NO_BYTES;
  #window!: Window;

  static borrow(window: Window): Batch {
    const batch = Batch.#idle ?? new Batch();
    Batch.#idle = undefined;
    batch.#window = window;
    batch.end = ROOT;
    return batch;
  }

  /** It keeps no hold on the document. */
  release(): void {
    this.#window = undefined as never;
    this.grid.reset(NO_BYTES, 0, 0);
    Batch.#idle = this;
  }

  /** Reads rows from the record `from` on, passing over those records that the table will not take for rows. */
  read(from: number): void {
    const { tape, source, columns } = this.#window;
    this.#load(from, this.#makeRoom(from));
    source.engine.spend(STEPS_A_CELL * columns.length * this.grid.rows, tape.startOf(from));
    for (let field = 0; field < columns.length; field++) this.#readColumn(columns[field], field);
  }

  /** Leaves a column as it was when it had read this row's cell. */
  recall(column: Column, row: number, field: number): void {
    const { grid } = this;
    const value = grid.placeOf(row, field);
    const start = grid.startOf(value);
    const end = grid.endOf(value);
    const mark = this.#marks[row * this.#window.columns.length + field];
    column.verdict = mark === INVALID ? "invalid" : start === end ? "missing" : "value";
    column.tidyings = mark & ~(INVALID | EMPTY_TEXT);
    column.cell.become(grid.text, start, mark === EMPTY_TEXT ? start : end);
  }

  /** A cell with escapes is in pieces, so its text is put together apart from the window. */
  placeOf(cell: number): Place {
    const { tape, source } = this.#window;
    if (hasNoText(tape, cell)) return { source, start: 0, end: 0 };
    const span = spanOf(tape, cell);
    if (span >= 0) return { source, start: tape.startOf(span), end: tape.endOf(span) };
    const text = encode(textOf(tape, cell));
    return { source: new Source(text, source.engine), start: 0, end: text.length };
  }

  /** Says for how many rows. */
  #makeRoom(from: number): number {
    const { tape, columns } = this.#window;
    const width = columns.length;
    const last = tape.after(ROOT);
    let rows = 0;
    for (let record = from; record < last && rows * width < CELLS; record = tape.after(record)) rows++;
    this.grid.reset(tape.text, width, rows);
    this.remarkable = cleared(this.remarkable, rows);
    this.#verbatim = cleared(this.#verbatim, rows);
    this.#marks = cleared(this.#marks, rows * width);
    return rows;
  }

  #load(from: number, rows: number): void {
    const { grid, records } = this;
    const { tape, targets, options } = this.#window;
    const { ragged, strict } = options;
    let record = from;
    for (const last = tape.after(ROOT); record < last && grid.rows < rows; record = tape.after(record)) {
      const count = grid.load(tape, record, targets);
      if (count !== targets.length) {
        if (ragged !== "pad" || count === 0 || count > targets.length || (!strict && isBlank(tape, record))) continue;
        for (const field of targets.slice(count))
          if (field >= 0) grid.set(grid.placeOf(grid.rows, field), JSON_TEXT, 0, 0);
        this.remarkable[grid.rows] = 1;
      }
      records[grid.rows++] = record;
    }
    this.end = record;
  }

  /** Until a cell has been read, its kind is that of a text, and JSON only if its row is too short to have it. */
  #readColumn(column: Column, field: number): void {
    const { grid, remarkable } = this;
    const { source, sources, options } = this.#window;
    const known = this.#verbatim;
    const { verbatim } = column.spelling;
    const { missing, required, constraints } = column.field;
    const { longest } = missing.index;
    const emptyIsMissing = options.empty === "null" || missing.hasEmpty;
    if (sources[field] === NO_COLUMN)
      for (let row = 0; row < grid.rows; row++) grid.set(grid.placeOf(row, field), JSON_TEXT, 0, 0);
    else if (typeof verbatim === "object") source.matcherOf(verbatim).sift(grid, field, known);
    else known.fill(verbatim === "all" ? 1 : 0, 0, grid.rows);

    for (let row = 0; row < grid.rows; row++) {
      const value = grid.placeOf(row, field);
      const start = grid.startOf(value);
      const end = grid.endOf(value);
      if (start === end) {
        const kind = grid.kindOf(value);
        if (kind < 0 || !(emptyIsMissing || kind === JSON_TEXT)) this.#convert(column, row, field);
        else if (required) remarkable[row] = 1;
      } else if (known[row] === 0 || (end - start <= longest && column.isMissing(source.text, start, end)))
        this.#convert(column, row, field);
      else {
        if (!column.quoted) grid.set(value, JSON_TEXT, start, end);
        if (constraints.length > 0 && !column.allows(source, start, end)) remarkable[row] = 1;
      }
    }
  }

  /** For a cell that is not known to be its own value. */
  #convert(column: Column, row: number, field: number): void {
    const { grid } = this;
    const { source, columns, options } = this.#window;
    const value = grid.placeOf(row, field);
    if (grid.kindOf(value) >= 0) column.read(source, grid.startOf(value), grid.endOf(value));
    else {
      const place = this.placeOf(~grid.kindOf(value));
      if (place.start === place.end && options.empty === "null") column.readEmpty(source);
      else column.read(place.source, place.start, place.end);
    }
    const { verdict, tidyings, cell } = column;
    if (!column.isGood() || (tidyings & column.untold) !== 0) this.remarkable[row] = 1;
    const isEmpty = verdict === "value" && cell.start === cell.end;
    this.#marks[row * columns.length + field] = verdict === "invalid" ? INVALID : isEmpty ? EMPTY_TEXT : tidyings;
    const kind = column.quoted ? TEXT : JSON_TEXT;
    if (verdict !== "value") grid.set(value, JSON_TEXT, 0, 0);
    else if (isEmpty) grid.add(value, JSON_TEXT, QUOTES, 0, QUOTES.length);
    else if (cell.text === source.text) grid.set(value, kind, cell.start, cell.end);
    else grid.add(value, kind, cell.text, cell.start, cell.end);
  }
}

const cleared = (bytes: Uint8Array<ArrayBuffer>, length: number): Uint8Array<ArrayBuffer> =>
  bytes.length < length ? new Uint8Array(2 * length) : bytes.fill(0, 0, length);
