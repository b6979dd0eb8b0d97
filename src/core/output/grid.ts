import type { Shape } from "../grammar/shape.ts";
import * as layout from "./layout.ts";
import { Tape } from "./tape.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { ENTRY, tagOf } = layout;

const SHAPES: Shape[] = [];
const ROW = tagOf({ kind: "list" }, SHAPES);

/** What a value in a grid is: null, text, text in which nothing needs an escape, or JSON. */
export const GridValue = {
  null: tagOf({ kind: "constant", value: null }, SHAPES),
  text: tagOf({ kind: "text" }, SHAPES),
  plain: tagOf({ kind: "plain" }, SHAPES),
  json: tagOf({ kind: "verbatim" }, SHAPES),
} as const;

const NOTHING = new Uint8Array(0);

/**
 * Rows of values that no grammar has captured, such as a table's once they have been converted. They can be set in any
 * order, and then become a tape for a `RowWriter`. Each is a stretch of a source's text, or of what is added after it.
 */
export class Grid {
  /** The source's text, then what was added, then room. */
  text: Uint8Array = NOTHING;
  #length = 0;
  #spare = NOTHING;
  #ints = new Int32Array(0);
  #rows = 0;
  readonly #stride: number;

  constructor(width: number) {
    this.#stride = ENTRY * (width + 1);
  }

  /** Begins again, with this many rows. Each row and each of its values must then be set. */
  reset(text: Uint8Array, rows: number): void {
    this.text = text;
    this.#length = text.length;
    this.#rows = rows;
    if (this.#ints.length < rows * this.#stride) this.#ints = new Int32Array(rows * this.#stride);
  }

  /** The entry that a row has on the tape. */
  entryOf(row: number): number {
    return row * this.#stride;
  }

  /** The entry of one of its values. */
  placeOf(row: number, column: number): number {
    return row * this.#stride + ENTRY * (column + 1);
  }

  /** `start` is where it is in the source. */
  setRow(row: number, start: number): void {
    this.set(this.entryOf(row), ROW, start, this.#stride);
  }

  set(value: number, kind: number, start: number, end: number): void {
    const ints = this.#ints;
    ints[value] = kind;
    ints[value + 1] = start;
    ints[value + 2] = end;
  }

  /** `set`, for a stretch of some other text. */
  add(value: number, kind: number, other: Uint8Array, start: number, end: number): void {
    const shift = this.#length - start;
    if (end + shift > this.text.length) this.#grow(end + shift);
    const { text } = this;
    for (let at = start; at < end; at++) text[at + shift] = other[at];
    this.set(value, kind, start + shift, end + shift);
    this.#length = end + shift;
  }

  kindOf(value: number): number {
    return this.#ints[value];
  }

  startOf(value: number): number {
    return this.#ints[value + 1];
  }

  endOf(value: number): number {
    return this.#ints[value + 2];
  }

  /** The caller releases it, before the grid is changed. */
  toTape(): Tape {
    const tape = new Tape(this.text.subarray(0, this.#length), SHAPES, this.#ints);
    tape.length = this.entryOf(this.#rows);
    tape.compiled = true;
    return tape;
  }

  #grow(needed: number): void {
    if (this.#spare.length < needed) this.#spare = new Uint8Array(Math.ceil(1.5 * needed));
    this.#spare.set(this.text.subarray(0, this.#length));
    this.text = this.#spare;
  }
}
