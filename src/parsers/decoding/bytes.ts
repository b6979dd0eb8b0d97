import { isAscii, isUtf8 } from "node:buffer";
import { isContinuation } from "../../core/index.ts";

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The length of UTF-8 without its last character, if that is unfinished. */
export function wholeUtf8(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back];
    if (isContinuation(byte)) continue;
    const width = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;
    return width > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Whether the bytes are UTF-8, though they may stop within a character. */
export const beginsUtf8 = (bytes: Uint8Array): boolean => isUtf8(bytes.subarray(0, wholeUtf8(bytes)));

/** Large enough for the native test to pay, and small enough to search by hand once it fails. */
const BLOCK_BYTES = 16_384;

/** Where the run of ASCII that starts at `from` ends. */
export function endOfAscii(bytes: Uint8Array, from = 0): number {
  let at = from;
  while (at < bytes.length && isAscii(bytes.subarray(at, at + BLOCK_BYTES))) at += BLOCK_BYTES;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return Math.min(at, bytes.length);
}
