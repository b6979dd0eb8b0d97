import { encode } from "../grammar/utf8.ts";

/** Thrown when input or output passes a size limit. */
export class TooLarge extends Error {
  readonly limit: "input" | "output";

  constructor(limit: "input" | "output", message: string) {
    super(message);
    this.limit = limit;
  }
}

export interface OutputOptions {
  maxOutputBytes: number;
  /** Where room comes from. It may give more than asked. */
  allocate?: (bytes: number) => Uint8Array;
}

/** Copies move whole words, so they may write this far past the end of what they copy. */
export const SLACK = 8;

/** Fixed bytes of JSON, as little-endian words. */
export interface Piece {
  readonly words: Int32Array;
  readonly length: number;
}

export function pieceOf(json: string): Piece {
  const bytes = encode(json);
  const words = new Int32Array((bytes.length + 3) >> 2);
  for (let at = 0; at < bytes.length; at++) words[at >> 2] |= bytes[at] << (8 * (at & 3));
  return { words, length: bytes.length };
}

const ESCAPES = Array.from({ length: 128 }, (_, byte) => JSON.stringify(String.fromCharCode(byte)).slice(1, -1)).map(
  (json) => (json.length > 1 ? pieceOf(json) : undefined),
);

/** The top bit of a byte is set if it, or one below it, is a control character, a quote or a backslash. */
const unsafeBytes = (word: number): number =>
  (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & 0x80808080;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A growing buffer of JSON, much of it copied from one source text. */
export class JsonBuffer {
  length = 0;
  private bytes: Uint8Array;
  private view: DataView;
  /** The length up to which there is no need to grow or refuse. */
  private room = 0;
  private readonly source: Uint8Array;
  private readonly sourceView: DataView;
  private readonly options: OutputOptions;

  constructor(source: Uint8Array, options: OutputOptions, expectedBytes: number) {
    this.source = source;
    this.sourceView = viewOf(source);
    this.options = options;
    this.bytes = this.allocate(expectedBytes);
    this.view = viewOf(this.bytes);
  }

  /** Makes room for `count` more bytes, or throws `TooLarge` without allocating. */
  reserve(count: number): void {
    if (this.length + count > this.room) this.grow(this.length + count);
  }

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  piece({ words, length }: Piece): void {
    this.reserve(length);
    const { view, length: at } = this;
    for (let word = 0; word < words.length; word++) view.setInt32(at + 4 * word, words[word], true);
    this.length = at + length;
  }

  /** Source text that is JSON already. */
  raw(start: number, end: number): void {
    this.reserve(end - start);
    const { source, sourceView, view } = this;
    const shift = this.length - start;
    if (end - start > 64 || end + 4 > source.length) this.bytes.set(source.subarray(start, end), this.length);
    else for (let at = start; at < end; at += 4) view.setInt32(at + shift, sourceView.getInt32(at, true), true);
    this.length = end + shift;
  }

  /** Source text as the inside of a JSON string. Four bytes go at a time until one needs an escape. */
  escaped(start: number, end: number): void {
    this.reserve(end - start);
    const { sourceView, view } = this;
    const shift = this.length - start;
    let at = start;
    if (end + 4 <= this.source.length)
      for (; at < end; at += 4) {
        const word = sourceView.getInt32(at, true);
        view.setInt32(at + shift, word, true);
        const unsafe = unsafeBytes(word);
        if (unsafe !== 0 && at + ((31 - Math.clz32(unsafe & -unsafe)) >> 3) < end) break;
      }
    this.length = Math.min(at, end) + shift;
    if (at < end) this.escapeEach(at, end);
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private escapeEach(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const byte = this.source[at];
      const escaped = byte < 128 ? ESCAPES[byte] : undefined;
      if (escaped) this.piece(escaped);
      else this.byte(byte);
    }
  }

  private grow(needed: number): void {
    requireRoom(needed, this.options);
    const written = this.finish();
    this.bytes = this.allocate(Math.max(needed, 2 * this.room));
    this.bytes.set(written);
    this.view = viewOf(this.bytes);
  }

  private allocate(wanted: number): Uint8Array {
    const { maxOutputBytes, allocate = (size) => new Uint8Array(size) } = this.options;
    const bytes = allocate(Math.min(wanted, maxOutputBytes) + SLACK);
    this.room = Math.min(bytes.length - SLACK, maxOutputBytes);
    return bytes;
  }
}

export function requireRoom(bytes: number, { maxOutputBytes }: OutputOptions): void {
  if (bytes > maxOutputBytes) throw new TooLarge("output", `the result would be larger than ${maxOutputBytes} bytes`);
}
