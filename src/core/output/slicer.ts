import { decode } from "../grammar/utf8.ts";

/** Cuts strings out of UTF-8. Decoding everything once and slicing is far quicker than decoding each piece. */
export class Slicer {
  readonly #bytes: Uint8Array;
  readonly #text: string;
  /** One place, in both units. Pieces are asked for nearly in order, so it has little way to move. */
  #offset = 0;
  #index = 0;

  constructor(bytes: Uint8Array, text = decode(bytes)) {
    this.#bytes = bytes;
    this.#text = text;
  }

  slice(start: number, end: number): string {
    if (this.#text.length === this.#bytes.length) return this.#text.slice(start, end);
    return this.#text.slice(this.#indexOf(start), this.#indexOf(end));
  }

  #indexOf(target: number): number {
    const bytes = this.#bytes;
    let offset = this.#offset;
    let index = this.#index;
    while (offset < target) index += UNITS[bytes[offset++]];
    while (offset > target) index -= UNITS[bytes[--offset]];
    this.#offset = offset;
    this.#index = index;
    return index;
  }
}

/** The UTF-16 code units that each byte of UTF-8 accounts for. */
const UNITS = new Uint8Array(256).fill(1).fill(0, 0x80, 0xc0).fill(2, 0xf0);
