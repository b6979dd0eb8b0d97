import { Abort } from "../diagnostics/diagnostic.ts";
import type { Shape } from "../grammar/shape.ts";
import * as layout from "./layout.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { BRANCH, ENTRY, KIND_BITS, KIND_MASK } = layout;

const KIND_NAMES: Shape["kind"][] = Array.from({ length: KIND_MASK + 1 }, () => "text");
for (const [name, kind] of Object.entries(layout.Kind)) KIND_NAMES[kind] = name as Shape["kind"];

/** The entry that holds all the others. */
export const ROOT = 0;

/**
 * The captures of one parse, as a tree. An entry is known by a number, and a later entry has a greater one.
 *
 * @example for (let item = tape.firstChild(ROOT); item < tape.after(ROOT); item = tape.after(item)) tape.startOf(item);
 */
export class Tape {
  readonly text: Uint8Array;
  readonly shapes: readonly Shape[];
  /** As layout.ts describes them. For the core alone. */
  ints: Int32Array;
  /** The number that the next entry would get. */
  length = 0;

  constructor(text: Uint8Array, shapes: readonly Shape[], ints: Int32Array = new Int32Array(16)) {
    // Not a Buffer, so that hot code sees one kind of array.
    this.text = new Uint8Array(text.buffer, text.byteOffset, text.length);
    this.shapes = shapes;
    this.ints = ints;
  }

  kindOf(entry: number): Shape["kind"] {
    return KIND_NAMES[this.ints[entry] & KIND_MASK];
  }

  shapeOf(entry: number): Shape {
    return this.shapes[this.ints[entry] >> KIND_BITS];
  }

  isLeaf(entry: number): boolean {
    return (this.ints[entry] & BRANCH) === 0;
  }

  startOf(entry: number): number {
    return this.ints[entry + 1];
  }

  /** A branch does not know where its match ends. */
  endOf(leaf: number): number {
    return this.ints[leaf + 2];
  }

  /** It is `after(entry)` if there is none. This is also the next entry in preorder. */
  firstChild(entry: number): number {
    return entry + ENTRY;
  }

  /** The entry after this one and its descendants: its next sibling, if it has one. */
  after(entry: number): number {
    return entry + (this.ints[entry] & BRANCH ? this.ints[entry + 2] : ENTRY);
  }

  countChildren(branch: number): number {
    let count = 0;
    for (let child = branch + ENTRY, end = this.after(branch); child < end; child = this.after(child)) count++;
    return count;
  }

  childrenOf(branch: number): number[] {
    const children: number[] = [];
    for (let child = branch + ENTRY, end = this.after(branch); child < end; child = this.after(child))
      children.push(child);
    return children;
  }

  /** Ends a leaf at this offset, or a branch with the latest entry. */
  close(entry: number, offset: number): void {
    this.ints[entry + 2] = this.ints[entry] & BRANCH ? this.length - entry : offset;
  }

  /** Makes the entries from `first` on begin at `start`. */
  widen(first: number, start: number): void {
    for (let entry = first; entry < this.length; entry += ENTRY) this.ints[entry + 1] = start;
  }

  push(tag: number, start: number, end: number): void {
    if (this.length + ENTRY > this.ints.length) {
      const old = this.ints;
      this.reserve(Math.max(this.length + ENTRY, Math.min(2 * old.length, this.#limit)), start);
      this.ints.set(old);
    }
    this.ints[this.length++] = tag;
    this.ints[this.length++] = start;
    this.ints[this.length++] = end;
  }

  /** Replaces the integers with room for `length` of them, or aborts at `offset` if that is past the limit. */
  reserve(length: number, offset: number): void {
    if (length > this.#limit) throw new Abort("too_costly", "the value has too many parts to hold in memory", offset);
    this.ints = new Int32Array(length);
  }

  get #limit(): number {
    return Math.max(2 ** 27, 4 * this.text.length);
  }

  /** Lets the next parse reuse the memory. */
  release(): void {
    this.ints = NOTHING;
    this.length = 0;
  }
}

const NOTHING = new Int32Array(0);

/** An empty tape with room for a typical document. Pages that stay untouched take no memory. */
export const borrowTape = (text: Uint8Array, shapes: readonly Shape[]): Tape =>
  new Tape(text, shapes, new Int32Array(text.length + 1024));
