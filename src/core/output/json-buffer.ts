import { encode } from "../grammar/utf8.ts";
import { copyBytes } from "./copy.ts";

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

export function requireRoom(bytes: number, { maxOutputBytes }: OutputOptions): void {
  if (bytes > maxOutputBytes) throw new TooLarge("output", `the result would be larger than ${maxOutputBytes} bytes`);
}

/** How a JSON string spells each byte that it cannot hold as it is. */
const ESCAPES = Array.from({ length: 256 }, (_, byte) =>
  byte < 0x20 || byte === 0x22 || byte === 0x5c
    ? encode(JSON.stringify(String.fromCharCode(byte)).slice(1, -1))
    : undefined,
);

/** Up to this many bytes, a loop is quicker than a call that copies. */
const SHORT = 32;

/** A growing buffer of JSON. Lowering its `length` takes back what was written last. */
export class JsonBuffer {
  length = 0;
  readonly #options: OutputOptions;
  #bytes: Uint8Array;
  /** The length up to which there is no need to grow or refuse. */
  #room = 0;

  constructor(options: OutputOptions, expectedBytes: number) {
    this.#options = options;
    this.#bytes = this.#allocate(expectedBytes);
  }

  byte(byte: number): void {
    this.#reserve(1);
    this.#bytes[this.length++] = byte;
  }

  /** Text that is JSON already. Where it is written often, `encode` it once and use `raw`. */
  json(text: string): void {
    this.raw(encode(text));
  }

  /** Bytes that are JSON already. */
  raw(source: Uint8Array, start = 0, end = source.length): void {
    this.#reserve(end - start);
    const bytes = this.#bytes;
    const shift = this.length - start;
    if (end - start > SHORT) copyBytes(source.subarray(start, end), bytes, this.length);
    else for (let at = start; at < end; at++) bytes[at + shift] = source[at];
    this.length = end + shift;
  }

  /** UTF-8 as the inside of a JSON string. */
  escaped(source: Uint8Array, start: number, end: number): void {
    let plain = start;
    for (let at = start; at < end; at++) {
      const spelled = ESCAPES[source[at]];
      if (spelled === undefined) continue;
      this.raw(source, plain, at);
      this.raw(spelled);
      plain = at + 1;
    }
    this.raw(source, plain, end);
  }

  /** Takes back the last byte if it is a comma, so that every item of a list can be written with one after it. */
  dropComma(): void {
    if (this.#bytes[this.length - 1] === 0x2c) this.length--;
  }

  /** Takes back the last byte, and gives it. */
  pop(): number {
    return this.#bytes[--this.length];
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  /** Makes room for `count` more bytes, or throws `TooLarge` without allocating. */
  #reserve(count: number): void {
    if (this.length + count <= this.#room) return;
    requireRoom(this.length + count, this.#options);
    const written = this.finish();
    this.#bytes = this.#allocate(Math.max(this.length + count, 2 * this.#room));
    copyBytes(written, this.#bytes, 0);
  }

  #allocate(wanted: number): Uint8Array {
    const { maxOutputBytes, allocate = (size) => new Uint8Array(size) } = this.#options;
    const bytes = allocate(Math.min(wanted, maxOutputBytes));
    this.#room = Math.min(bytes.length, maxOutputBytes);
    return bytes;
  }
}
