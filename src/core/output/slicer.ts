import { decode } from "../grammar/utf8.ts";

/** The index has an item for each block of this many bytes. */
const BLOCK_BITS = 6;

/** Cuts strings out of UTF-8. Decoding everything once and slicing is far quicker than decoding each piece. */
export class Slicer {
  readonly #bytes: Uint8Array;
  readonly #text: string;
  /** The code units before each block that has been passed, so that going back, and forth again, is never far. */
  readonly #before = [0];
  /** The latest place, in both units. Pieces are mostly asked for in order. */
  #offset = 0;
  #index = 0;

  constructor(bytes: Uint8Array, text = decode(bytes)) {
    this.#bytes = bytes;
    this.#text = text;
  }

  slice(start: number, end: number): string {
    return this.#text.slice(this.indexOf(start), this.indexOf(end));
  }

  /** The UTF-16 code units before an offset in bytes. */
  indexOf(target: number): number {
    const bytes = this.#bytes;
    if (this.#text.length === bytes.length) return target;
    const before = this.#before;
    const block = Math.min(target >> BLOCK_BITS, before.length - 1);
    const jumps = target < this.#offset || block << BLOCK_BITS > this.#offset;
    let offset = jumps ? block << BLOCK_BITS : this.#offset;
    let index = jumps ? before[block] : this.#index;
    while (offset < target) {
      const next = before.length << BLOCK_BITS;
      for (const stop = Math.min(target, next); offset < stop; offset++) index += UNITS[bytes[offset]];
      if (offset === next) before.push(index);
    }
    this.#offset = offset;
    this.#index = index;
    return index;
  }
}

/** The UTF-16 code units that each byte of UTF-8 accounts for. */
const UNITS = new Uint8Array(256).fill(1).fill(0, 0x80, 0xc0).fill(2, 0xf0);
