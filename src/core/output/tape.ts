import { Abort } from "../diagnostics/diagnostic.ts";
import type { Shape } from "../grammar/shape.ts";
import * as layout from "./layout.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { BRANCH, ENTRY, KIND_BITS, KIND_MASK } = layout;

const KIND_NAMES: Shape["kind"][] = Array.from({ length: KIND_MASK + 1 }, () => "text");
for (const [name, kind] of Object.entries(layout.Kind)) KIND_NAMES[kind] = name as Shape["kind"];

/** The entry that holds all the others. */
export const ROOT = 0;

/** Borrowed memory. */
export interface Home {
  /** Puts another text where the tape's is, which must leave room for it. */
  load(text: Uint8Array): void;
  release(): void;
}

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
  /** Whether it comes from compiled code, and so may be read by some. */
  compiled = false;
  home: Home | undefined;

  constructor(text: Uint8Array, shapes: readonly Shape[], ints: Int32Array = NOTHING) {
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
    if (this.length + ENTRY > this.ints.length) this.#grow(this.length + ENTRY);
    this.ints[this.length++] = tag;
    this.ints[this.length++] = start;
    this.ints[this.length++] = end;
  }

  /** Copies entries from another tape of the same text. */
  append({ ints }: Tape, from: number, to: number): void {
    if (this.length + to - from > this.ints.length) this.#grow(this.length + to - from);
    const own = this.ints;
    for (let at = from, shift = this.length - from; at < to; at++) own[at + shift] = ints[at];
    this.length += to - from;
  }

  /** In integers: 512 MiB, or up to 2 GiB at 40 bytes for each byte of text. */
  get limit(): number {
    return Math.min(Math.max(2 ** 27, 10 * this.text.length), 2 ** 29);
  }

  /** Moves the entries into borrowed memory, and gives back any that they were in. */
  moveTo(home: Home, ints: Int32Array): void {
    if (this.length > 0) ints.set(this.ints.subarray(0, this.length));
    this.home?.release();
    this.home = home;
    this.compiled = true;
    this.ints = ints;
  }

  /** An empty tape of another text, which takes over this one's memory. Its entries overwrite these, one by one. */
  handOver(text: Uint8Array): Tape {
    const heir = new Tape(text, this.shapes, this.ints);
    heir.home = this.home;
    this.home?.load(text);
    this.home = undefined;
    return heir;
  }

  /** Lets the next parse reuse the memory. */
  release(): void {
    this.home?.release();
    this.home = undefined;
    this.compiled = false;
    this.ints = NOTHING;
    this.length = 0;
  }

  #grow(needed: number): void {
    if (needed > this.limit) throw new TapeFull(this);
    const larger = new Int32Array(Math.max(needed, Math.min(4 * this.ints.length + 1024, this.limit)));
    larger.set(this.ints.subarray(0, this.length));
    this.ints = larger;
  }
}

const NOTHING = new Int32Array(0);

/** The tape has reached its limit. */
export class TapeFull extends Abort {
  /** The commonest among its last entries. */
  readonly tag: number;

  constructor({ ints, length }: Tape) {
    const counts = new Map<number, number>();
    let offset = 0;
    for (let entry = Math.max(length - 1000 * ENTRY, 0); entry < length; entry += ENTRY) {
      if (ints[entry] === layout.LINK) continue;
      counts.set(ints[entry], (counts.get(ints[entry]) ?? 0) + 1);
      offset = ints[entry + 1];
    }
    super("too_costly", "the value has too many pieces to hold in memory", offset);
    this.tag = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
  }
}
