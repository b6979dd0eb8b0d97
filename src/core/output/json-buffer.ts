import { encode } from "../grammar/utf8.ts";
import type { Tape } from "./tape.ts";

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

/**
 * Copies move this many bytes at a time, as floats, so they read and write past the end of what they copy.
 * Only a NaN could change on the way, and no eight bytes of UTF-8 spell one.
 */
export const WORD = 8;

/** Fixed bytes of JSON. */
export interface Piece {
  readonly words: Float64Array;
  readonly length: number;
}

export function pieceOf(json: string): Piece {
  const bytes = encode(json);
  const padded = new Uint8Array(WORD * Math.ceil(bytes.length / WORD));
  padded.set(bytes);
  const view = viewOf(padded);
  const words = new Float64Array(padded.length / WORD).map((_, word) => view.getFloat64(WORD * word, true));
  return { words, length: bytes.length };
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const ESCAPES = Array.from({ length: 128 }, (_, byte) => JSON.stringify(String.fromCharCode(byte)).slice(1, -1)).map(
  (json) => (json.length > 1 ? pieceOf(json) : undefined),
);

/** The top bit of a byte is set if it, or one below it, is a control character, a quote or a backslash. */
const unsafeBytes = (word: number): number =>
  (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & 0x80808080;

/**
 * Copies text to `at` four bytes at a time, and says whether that was right: whether none of it needs an escape.
 * It reads and writes up to four bytes past the end.
 */
function copyIfPlain(from: DataView, start: number, end: number, to: DataView, at: number): boolean {
  let unsafe = 0;
  for (; start + 4 < end; start += 4, at += 4) {
    const word = from.getInt32(start, true);
    to.setInt32(at, word, true);
    unsafe |= unsafeBytes(word);
  }
  const last = from.getInt32(start, true);
  to.setInt32(at, last, true);
  // The bytes past the end are shifted out in two halves, since a shift by 32 does nothing.
  const half = 16 - 4 * (end - start);
  return (unsafe | ((unsafeBytes(last) << half) << half)) === 0;
}

/** A growing buffer of JSON, much of it copied from one source text. */
export class JsonBuffer {
  length = 0;
  private bytes: Uint8Array;
  view: DataView;
  /** The length up to which there is no need to grow or refuse. */
  room = 0;
  private readonly source: Uint8Array;
  private readonly sourceView: DataView;
  private readonly options: OutputOptions;

  constructor({ text, view }: Tape, options: OutputOptions, expectedBytes: number) {
    this.source = text;
    this.sourceView = view;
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
    for (let word = 0; word < words.length; word++) view.setFloat64(at + WORD * word, words[word], true);
    this.length = at + length;
  }

  /** Source text that is JSON already. */
  raw(start: number, end: number): void {
    this.reserve(end - start);
    const { source, sourceView, view } = this;
    const shift = this.length - start;
    if (end - start > 256 || end + WORD > source.length) this.bytes.set(source.subarray(start, end), this.length);
    else for (let at = start; at < end; at += WORD) view.setFloat64(at + shift, sourceView.getFloat64(at, true), true);
    this.length = end + shift;
  }

  /** Source text as the inside of a JSON string. */
  escaped(start: number, end: number): void {
    this.reserve(end - start);
    if (end + 4 <= this.source.length && copyIfPlain(this.sourceView, start, end, this.view, this.length))
      this.length += end - start;
    else this.escapeEach(start, end);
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
    const bytes = allocate(Math.min(wanted, maxOutputBytes) + WORD);
    this.room = Math.min(bytes.length - WORD, maxOutputBytes);
    return bytes;
  }
}

export function requireRoom(bytes: number, { maxOutputBytes }: OutputOptions): void {
  if (bytes > maxOutputBytes) throw new TooLarge("output", `the result would be larger than ${maxOutputBytes} bytes`);
}
