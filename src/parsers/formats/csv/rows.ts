// What becomes of a table's rows. Plain CSV passes them on as they are, and a declared table checks and converts them.
import type { Fault, JsonBuffer, RowLayout, Tape } from "../../../core/index.ts";
import type { Context, Note, Options } from "../../document/entry.ts";
import type { CellSpans } from "./head.ts";

export interface TableHead {
  /** The header's cells, trimmed unless `strict`. There are none with `header=false`. */
  readonly names: string[] | undefined;
  /** Where each cell of the first record starts, and where the record does. */
  readonly offsets: number[];
  readonly offset: number;
  readonly width: number;
  /** The sign itself. */
  readonly delimiter: string;
  /** The rows of the right width among the first 200 records. */
  sample(): CellSpans;
}

/** One object stands for every row in turn. */
export interface Row {
  /** The entries of its cells: see cells.ts. */
  readonly cells: Int32Array;
  /** How many cells it has, which is less than the table's width only with `ragged=pad`. */
  readonly count: number;
  /** Counts data rows from 1, bad ones too. */
  readonly number: number;
  /** Its offset in the tape's text. */
  readonly start: number;
}

export interface Findings {
  notes?: Note[];
  /** Options that were settled from the text. */
  detected?: Options;
}

/** Where good rows go. */
export interface Taker {
  /** Takes rows in the form of `layout`, from a tape whose text begins with the window's. It gives the entry at which it stopped. */
  take(values: Tape, from: number, to: number): number;
  lineOf(offset: number): number;
}

/** Reads the rows on one tape. Offsets are in the tape's text. */
export interface RowReader {
  /**
   * For rows that are not written as they stand: converts and hands over the records from `from` on, up to `to` or to
   * one that is not a good row of full width, and gives the entry at which it stopped. `check` sees only such records.
   */
  takeRun?(taker: Taker, from: number, to: number): number;
  /** After the last row. */
  release?(): void;
  /** Sees every row in order, in every pass, and gives its faults if it is bad. An `Abort` ends the document. */
  check?(row: Row): Fault[] | undefined;
  /** Writes one JSON value for the row that has just passed, in the passes that write. */
  write(row: Row, out: JsonBuffer): void;
}

/** `State` is plain data, changed in place. Each pass over the document starts with a new one. */
export interface Rows<State> {
  /** How a row is written depends on later ones: see `close`. */
  readonly looksAhead?: boolean;
  /** The width that a table without a header must have, so that with errors=skip no bad row can set it. */
  readonly width?: number;
  /** How many of these cells name a known column, by which the header is told from the lines above it. */
  recognizes?(cells: string[]): number;
  /** `ordered` says that a row's check depends on more of the earlier rows than a small copy of the state can hold. */
  open(
    head: TableHead,
    context: Context,
  ): { ok: false; faults: Fault[] } | ({ ok: true; state: State; columns: string[]; ordered?: boolean } & Findings);
  reader(state: State, tape: Tape, note: (note: Note) => void, settled: unknown): RowReader;
  /** If rows of full width need no `check`, how compiled code is to write them. */
  layout?(state: State, settled: unknown): RowLayout | undefined;
  /** After the last row. Its notes have no place, and `settled` is given to the passes that follow the first. */
  close?(state: State): Findings & { settled?: unknown };
}
