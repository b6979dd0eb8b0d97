import type { Shape } from "../grammar/shape.ts";
import * as layout from "./layout.ts";
import { Tape } from "./tape.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { BRANCH, ENTRY, KIND_MASK, Kind, tagOf } = layout;

const SHAPES: Shape[] = [];
const ROW = tagOf({ kind: "list" }, SHAPES);

/** What a value in a grid is: text, text in which nothing needs an escape, or JSON. */
export const GridValue = {
  text: tagOf({ kind: "text" }, SHAPES),
  plain: tagOf({ kind: "plain" }, SHAPES),
  json: tagOf({ kind: "verbatim" }, SHAPES),
} as const;

const { text: TEXT, plain: PLAIN } = GridValue;
const { plain: PLAIN_LEAF, text: TEXT_LEAF, concat: CONCAT } = Kind;

const NOTHING = new Uint8Array(0);
/** A text of many rows, with all that is added to it, is shorter. Room up to this size is used again. */
const LONG_BYTES = 2 ** 20;
/** Up to this many bytes, a loop is quicker than a call that copies. */
const SHORT = 32;

/**
 * Rows of one width, which are loaded from a tape, converted in any order, and then become a tape for a `RowWriter`.
 * Each value is a stretch of the first tape's text, or of what is added after it.
 */
export class Grid {
  /** The source's text, then what was added, then room. */
  text: Uint8Array = NOTHING;
  #length = 0;
  #spare = NOTHING;
  #ints = new Int32Array(0);
  /** How many rows there are. */
  rows = 0;
  #stride = 0;

  /** Begins again with no rows, and room for this many. */
  reset(text: Uint8Array, width: number, rows: number): void {
    this.text = text;
    this.#length = text.length;
    this.#stride = ENTRY * (width + 1);
    this.rows = 0;
    if (this.#ints.length < rows * this.#stride) this.#ints = new Int32Array(Math.ceil(1.25 * rows * this.#stride));
    if (this.#spare.length > LONG_BYTES) this.#spare = NOTHING;
  }

  /** The entry that a row has on the tape. */
  entryOf(row: number): number {
    return row * this.#stride;
  }

  /** The entry of one of its values. */
  placeOf(row: number, column: number): number {
    return row * this.#stride + ENTRY * (column + 1);
  }

  /**
   * Fills the row after the last from a branch, whose children go to these columns or, for -1, nowhere. It counts them.
   * A child that is not one stretch of text is left to the caller: it is empty, and its kind is its entry's complement.
   */
  load({ ints: source }: Tape, branch: number, columns: readonly number[]): number {
    const ints = this.#ints;
    const row = this.entryOf(this.rows);
    this.set(row, ROW, source[branch + 1], this.#stride);
    let count = 0;
    for (let child = branch + ENTRY, end = branch + source[branch + 2]; child < end; count++) {
      const entry = child;
      const kind = source[entry] & KIND_MASK;
      child += kind & BRANCH ? source[entry + 2] : ENTRY;
      if (count >= columns.length || columns[count] < 0) continue;
      const leaf = kind === CONCAT && child - entry === 2 * ENTRY ? entry + ENTRY : entry;
      const leafKind = source[leaf] & KIND_MASK;
      const value = row + ENTRY * (columns[count] + 1);
      if (leafKind === PLAIN_LEAF || leafKind === TEXT_LEAF) {
        ints[value] = leafKind === PLAIN_LEAF ? PLAIN : TEXT;
        ints[value + 1] = source[leaf + 1];
        ints[value + 2] = source[leaf + 2];
      } else this.set(value, ~entry, 0, 0);
    }
    return count;
  }

  /** Copies the start and the end of some of a column's values, from the row `first` on. */
  copySpans(column: number, first: number, count: number, spans: Int32Array): void {
    const ints = this.#ints;
    const stride = this.#stride;
    for (let at = 0, value = this.placeOf(first, column); at < 2 * count; at += 2, value += stride) {
      spans[at] = ints[value + 1];
      spans[at + 1] = ints[value + 2];
    }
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
    if (end - start > SHORT) text.set(other.subarray(start, end), this.#length);
    else for (let at = start; at < end; at++) text[at + shift] = other[at];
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
    tape.length = this.entryOf(this.rows);
    // Compiled code needs a copy of the text, which is not worth its memory for one long record.
    tape.compiled = this.#length <= LONG_BYTES;
    return tape;
  }

  #grow(needed: number): void {
    if (this.#spare.length < needed) this.#spare = new Uint8Array(Math.ceil(1.5 * needed));
    this.#spare.set(this.text.subarray(0, this.#length));
    this.text = this.#spare;
  }
}
