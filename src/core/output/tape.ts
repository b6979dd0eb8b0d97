import { Abort } from "../diagnostics/diagnostic.ts";
import { BRANCH, Kind, type Shape } from "../grammar/shape.ts";
import { keepSpare, takeCells } from "./spare-cells.ts";

/**
 * The captures of one parse: a tree in preorder, flat in one array. An entry is three integers:
 *
 *     tag    the index of its shape, above four bits for the shape's `Kind`
 *     start  where its match begins in the text
 *     end    for a leaf, where its match ends; for a branch, the index after its last descendant
 *
 * Backtracking only has to shorten the tape, and a reader can step over a subtree at once.
 */
export class Tape {
  readonly text: Uint8Array;
  /** The text again, for reading a word at a time. */
  readonly view: DataView;
  readonly shapes: readonly Shape[];
  cells: Int32Array;
  length = 0;

  constructor(text: Uint8Array, shapes: readonly Shape[], cells: Int32Array = new Int32Array(16)) {
    // Not a Buffer, so that hot code sees one kind of array.
    this.text = new Uint8Array(text.buffer, text.byteOffset, text.length);
    this.view = new DataView(text.buffer, text.byteOffset, text.length);
    this.shapes = shapes;
    this.cells = cells;
  }

  push(tag: number, start: number, end: number): void {
    if (this.length + ENTRY > this.cells.length) {
      const old = this.cells;
      this.reserve(Math.max(this.length + ENTRY, Math.min(2 * old.length, this.#limit)), start);
      this.cells.set(old);
    }
    this.cells[this.length++] = tag;
    this.cells[this.length++] = start;
    this.cells[this.length++] = end;
  }

  /** Replaces the cells with room for `length` of them, or aborts at `offset` if that is past the limit. */
  reserve(length: number, offset: number): void {
    if (length > this.#limit) throw new Abort("too_costly", "the value has too many parts to hold in memory", offset);
    this.cells = new Int32Array(length);
  }

  /** 512 MiB, which holds the densest 32 MiB of CSV or S-expressions, or 16 bytes for each byte of text. */
  get #limit(): number {
    return Math.max(2 ** 27, 4 * this.text.length);
  }

  /** Lets the next parse reuse the memory. */
  release(): void {
    keepSpare(this.cells);
    this.cells = NO_CELLS;
    this.length = 0;
  }
}

export const ENTRY = 3;
export const KIND_BITS = 4;
export const KIND_MASK = 15;

const NO_CELLS = new Int32Array(0);

/** An empty tape with room for a typical document. Pages that stay untouched take no memory. */
export const borrowTape = (text: Uint8Array, shapes: readonly Shape[]): Tape =>
  new Tape(text, shapes, takeCells(text.length + 1024));

/** Adds a shape to the table, and returns its tag. */
export const tagOf = (shape: Shape, shapes: Shape[]): number =>
  ((shapes.push(shape) - 1) << KIND_BITS) | Kind[shape.kind];

// V8 folds these, but would read an imported or exported constant at each use.
const [IS_BRANCH, LEAF_CELLS] = [BRANCH, ENTRY];

/** The index of the entry after this one and its descendants. */
export const after = (cells: Int32Array, entry: number): number =>
  cells[entry] & IS_BRANCH ? cells[entry + 2] : entry + LEAF_CELLS;

export function countChildren(cells: Int32Array, branch: number): number {
  let count = 0;
  for (let child = branch + ENTRY, end = cells[branch + 2]; child < end; child = after(cells, child)) count++;
  return count;
}
