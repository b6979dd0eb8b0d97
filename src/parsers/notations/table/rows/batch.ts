import { encode, Grid, GridValue, ROOT, type Tape } from "../../../../core/index.ts";
import { hasNoText, isBlank, spanOf, textOf } from "../../../formats/csv/cells.ts";
import type { TableOptions } from "../options.ts";
import { Source } from "../types/cell.ts";
import type { Column } from "./column.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { null: NULL, text: TEXT, plain: PLAIN, json: JSON_TEXT } = GridValue;

export const NO_CELL = -1;

/** With all that is kept for them, this many cells stay in the processor's cache. */
const CELLS = 2 ** 14;
/** What a cell costs besides its grammars, in the interpreter's steps. */
const STEPS_A_CELL = 4;
/** A cell's mark is its tidyings, or this. */
const INVALID = 0x80;
/** A cell's kind is that of its text in a grid, or one of these. `""` is in pieces too, though it has none. */
const [ABSENT, IN_PIECES] = [0xff, 0xfe];

const [NO_INTS, NO_BYTES] = [new Int32Array(0), new Uint8Array(0)];

export interface Place {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/**
 * Some of a window's rows, read a column at a time. So a column's grammar is tried on all its cells in one call, and
 * its loop does the same thing again and again. The values go in a grid, from which compiled code writes the JSON.
 */
export class Batch {
  readonly grid: Grid;
  /** How many rows there are, and the entry of each. */
  count = 0;
  records = NO_INTS;
  /** 1 for a row with a cell that is bad, or that was tidied in a way of which the sender has not been told. */
  remarkable = NO_BYTES;
  /** The entry up to which records have been looked at. */
  end = ROOT;
  #tape!: Tape;
  #source!: Source;
  readonly #sources: readonly number[];
  readonly #width: number;
  readonly #options: TableOptions;
  /** For each of the table's cells: its entry, its start and end, and its kind. */
  #entries = NO_INTS;
  #spans = NO_INTS;
  #kinds = NO_BYTES;
  /** For each value in the grid. */
  #marks = NO_BYTES;
  /** For each cell of the column that is being read. */
  #verbatim = NO_BYTES;

  /** `sources` has each field's column, in a table of this width. */
  constructor(sources: readonly number[], width: number, options: TableOptions) {
    this.grid = new Grid(sources.length);
    this.#sources = sources;
    this.#width = width;
    this.#options = options;
  }

  /** Reads rows from the record `from` on, passing over those records that the table will not take for rows. */
  read(tape: Tape, source: Source, from: number, columns: readonly Column[]): void {
    this.#tape = tape;
    this.#source = source;
    this.#gather(from);
    source.engine.spend(STEPS_A_CELL * columns.length * this.count, tape.startOf(from));
    this.grid.reset(tape.text, this.count);
    for (let row = 0; row < this.count; row++) this.grid.setRow(row, tape.startOf(this.records[row]));
    this.remarkable.fill(0);
    this.#marks.fill(0);
    for (let field = 0; field < columns.length; field++) this.#readColumn(columns[field], field);
  }

  /** Leaves a column as it was when it had read this row's cell. */
  recall(column: Column, row: number, field: number): void {
    const { grid } = this;
    const value = grid.placeOf(row, field);
    const mark = this.#marks[row * this.#sources.length + field];
    column.verdict = mark === INVALID ? "invalid" : grid.kindOf(value) === NULL ? "missing" : "value";
    column.tidyings = mark & ~INVALID;
    column.cell.become(grid.text, grid.startOf(value), grid.endOf(value));
  }

  /** The entry of a cell in one of the table's columns, or `NO_CELL`. */
  entryOf(row: number, column: number): number {
    const at = this.#indexOf(row, column);
    return this.#kinds[at] === ABSENT ? NO_CELL : this.#entries[at];
  }

  /** A cell with escapes is in pieces, so its text is put together apart from the window. */
  placeOf(entry: number): Place {
    const [tape, source] = [this.#tape, this.#source];
    if (entry === NO_CELL || hasNoText(tape, entry)) return { source, start: 0, end: 0 };
    const span = spanOf(tape, entry);
    if (span >= 0) return { source, start: tape.startOf(span), end: tape.endOf(span) };
    const text = encode(textOf(tape, entry));
    return { source: new Source(text, source.engine), start: 0, end: text.length };
  }

  #gather(from: number): void {
    const tape = this.#tape;
    const { ragged, strict } = this.#options;
    const last = tape.after(ROOT);
    const most = Math.ceil(CELLS / Math.max(this.#width, this.#sources.length));
    let wanted = 0;
    for (let record = from; record < last && wanted < most; record = tape.after(record)) wanted++;
    if (wanted > this.records.length) this.#allocate(Math.min(Math.ceil(1.25 * wanted), most));

    let record = from;
    for (this.count = 0; record < last && this.count < wanted; record = tape.after(record)) {
      const count = this.#locate(record, this.count);
      if (count !== this.#width) {
        if (ragged !== "pad" || count === 0 || count > this.#width || (!strict && isBlank(tape, record))) continue;
        for (let column = count; column < this.#width; column++)
          this.#kinds[this.#indexOf(this.count, column)] = ABSENT;
      }
      this.records[this.count++] = record;
    }
    this.end = record;
  }

  /** Notes where a record's cells are, and counts them. */
  #locate(record: number, row: number): number {
    const tape = this.#tape;
    const entries = this.#entries;
    const spans = this.#spans;
    const kinds = this.#kinds;
    const height = this.records.length;
    let count = 0;
    for (let cell = tape.firstChild(record), end = tape.after(record); cell < end; cell = tape.after(cell)) {
      if (count++ >= this.#width) continue;
      const at = count * height + row;
      const span = tape.isLeaf(cell) ? cell : spanOf(tape, cell);
      entries[at] = cell;
      spans[2 * at] = span < 0 ? 0 : tape.startOf(span);
      spans[2 * at + 1] = span < 0 ? 0 : tape.endOf(span);
      kinds[at] = span < 0 ? IN_PIECES : tape.kindOf(span) === "plain" ? PLAIN : TEXT;
    }
    return count;
  }

  /** Cells lie column after column. The first of those is `NO_COLUMN`, in which all are absent. */
  #indexOf(row: number, column: number): number {
    return (column + 1) * this.records.length + row;
  }

  /** One buffer holds all, since making a buffer costs as much as reading a few rows. */
  #allocate(rows: number): void {
    const cells = rows * (this.#width + 1);
    const ints = new Int32Array(rows + 3 * cells + Math.ceil((cells + rows * (2 + this.#sources.length)) / 4));
    const bytes = new Uint8Array(ints.buffer, 4 * (rows + 3 * cells));
    this.records = ints.subarray(0, rows);
    this.#entries = ints.subarray(rows, rows + cells);
    this.#spans = ints.subarray(rows + cells, rows + 3 * cells);
    this.remarkable = bytes.subarray(0, rows);
    this.#verbatim = bytes.subarray(rows, 2 * rows);
    this.#kinds = bytes.subarray(2 * rows, 2 * rows + cells).fill(ABSENT, 0, rows);
    this.#marks = bytes.subarray(2 * rows + cells);
  }

  #readColumn(column: Column, field: number): void {
    const { grid, count, remarkable } = this;
    const source = this.#source;
    const spans = this.#spans;
    const kinds = this.#kinds;
    const verbatim = this.#verbatim;
    const first = this.#indexOf(0, this.#sources[field]);
    const { quoted } = column;
    const { missing, required, constraints } = column.field;
    const { longest } = missing.index;
    const emptyIsMissing = this.#options.empty === "null" || missing.hasEmpty;
    column.sift(source, spans.subarray(2 * first), count, verbatim);
    for (let row = 0; row < count; row++) {
      const kind = kinds[first + row];
      const start = spans[2 * (first + row)];
      const end = spans[2 * (first + row) + 1];
      const value = grid.placeOf(row, field);
      if (kind === ABSENT || (start === end && kind !== IN_PIECES && emptyIsMissing)) {
        grid.set(value, NULL, 0, 0);
        if (required) remarkable[row] = 1;
      } else if (
        verbatim[row] === 1 &&
        kind !== IN_PIECES &&
        (end - start > longest || !column.isMissing(source.text, start, end))
      ) {
        grid.set(value, quoted ? kind : JSON_TEXT, start, end);
        if (constraints.length > 0 && !column.allows(source, start, end)) remarkable[row] = 1;
      } else this.#convert(column, row, field, first + row);
    }
  }

  /** For a cell that is not known to be its own value. */
  #convert(column: Column, row: number, field: number, at: number): void {
    const { grid } = this;
    const { cell, quoted } = column;
    if (this.#kinds[at] !== IN_PIECES) column.read(this.#source, this.#spans[2 * at], this.#spans[2 * at + 1]);
    else {
      const { source, start, end } = this.placeOf(this.#entries[at]);
      if (start === end && this.#options.empty === "null") column.readEmpty(source);
      else column.read(source, start, end);
    }
    const { verdict, tidyings } = column;
    if (!column.isGood() || (tidyings & column.untold) !== 0) this.remarkable[row] = 1;
    this.#marks[row * this.#sources.length + field] = verdict === "invalid" ? INVALID : tidyings;
    const value = grid.placeOf(row, field);
    const kind = quoted ? TEXT : JSON_TEXT;
    if (verdict !== "value") grid.set(value, NULL, 0, 0);
    else if (cell.text === this.#source.text) grid.set(value, kind, cell.start, cell.end);
    else grid.add(value, kind, cell.text, cell.start, cell.end);
  }
}
