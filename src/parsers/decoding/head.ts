import type { Fault } from "../../core/index.ts";
import { notText, unmarked } from "./advice.ts";
import { beginsUtf8 } from "./bytes.ts";
import { isWide } from "./encodings.ts";
import { formatOf, mayBePrintableFormat } from "./formats.ts";
import { wideEncodingOf } from "./wide.ts";

/** An encoding, and why the document is read in it. */
export interface Choice {
  readonly encoding: string;
  /**
   * - `stated`: the option or the charset names it, or it is the default.
   * - `mark`: a byte-order mark names it.
   * - `evident`: it is stated, and the bytes bear it out.
   * - `open`: it is to be guessed, and the text has been ASCII so far.
   * - `guessed`: it is the likeliest, and is not UTF-8.
   */
  readonly basis: "stated" | "mark" | "evident" | "open" | "guessed";
}

/** What a document's first bytes settle. `skip` is the length of its byte-order marks. */
export type Head = { choice: Choice; skip: number } | { fault: Fault };

/** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
const MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Binary files and UTF-16 show a control byte or invalid UTF-8 this early. */
const PLAIN_BYTES = 128;
/** Enough to reach the names of the first few members of a zip file. */
const HEAD_BYTES = 4096;

/** Looks for a byte-order mark, a file that is not text, and unmarked UTF-16 or UTF-32. `undefined` asks for more bytes. */
export function readHead(choice: Choice, bytes: Uint8Array, last: boolean): Head | undefined {
  if (!last && bytes.length < PLAIN_BYTES) return undefined;
  if (!isWide(choice.encoding) && startsPlainly(bytes)) return { choice, skip: 0 };
  if (!last && bytes.length < HEAD_BYTES) return undefined;
  const head = bytes.subarray(0, HEAD_BYTES);

  for (const [encoding, mark] of MARKS) {
    let skip = 0;
    // A program that writes a mark without looking for one leaves two.
    while (mark.every((byte, i) => head[skip + i] === byte)) skip += mark.length;
    if (skip > 0) return { choice: { encoding, basis: "mark" }, skip };
  }

  const format = formatOf(head);
  if (format) return { fault: notText(format) };

  // Almost any bytes are valid UTF-16, so a wrong label must be caught here or never.
  const { encoding, basis } = choice;
  const apparent = wideEncodingOf(head);
  if (!apparent) return { choice: { encoding: encoding.replace(/^utf-(16|32)$/, "$&le"), basis }, skip: 0 };
  if (basis === "open") return { choice: { encoding: apparent, basis: "guessed" }, skip: 0 };
  if (apparent.startsWith(encoding)) return { choice: { encoding: apparent, basis: "evident" }, skip: 0 };
  return { fault: unmarked(apparent, encoding) };
}

/** UTF-8 with no mark, no signature and no control byte: what nearly every request is. */
function startsPlainly(bytes: Uint8Array): boolean {
  const end = Math.min(bytes.length, PLAIN_BYTES);
  let bits = 0;
  for (let at = 0; at < end; at++) {
    if (bytes[at] < 0x20 && (bytes[at] < 0x09 || bytes[at] > 0x0d)) return false;
    bits |= bytes[at];
  }
  return bytes[0] !== 0xef && !mayBePrintableFormat(bytes) && (bits < 0x80 || beginsUtf8(bytes.subarray(0, end)));
}
