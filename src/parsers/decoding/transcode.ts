import { isUtf8 } from "node:buffer";
import { firstInvalid, isContinuation } from "../../core/index.ts";
import { asBuffer, wholeUtf8 } from "./bytes.ts";
import { codecFor } from "./codecs.ts";

/** One place, as an offset in the original bytes and as an offset in their UTF-8. */
interface Place {
  source: number;
  text: number;
}

interface Transcoded {
  text: Uint8Array;
  invalid?: Place;
}

const PIECE_BYTES = 2 ** 16;
/** In UTF-8, for each byte in any other encoding. */
const MOST_BYTES_A_BYTE = 3;

const START: Place = { source: 0, text: 0 };

/** GB18030 has all of Unicode, so there U+FFFD is data when it comes from these bytes. */
const GB18030_REPLACEMENT = Buffer.from([0x84, 0x31, 0xa4, 0x37]);

/** The bytes as UTF-8, which is valid up to `invalid`. UTF-8 itself is not copied. */
export function transcode(bytes: Uint8Array, encoding: string): Transcoded {
  if (encoding === "utf-8") {
    if (isUtf8(bytes)) return { text: bytes };
    const at = firstInvalid(bytes);
    return { text: bytes, invalid: { source: at, text: at } };
  }
  if (bytes.length <= PIECE_BYTES) return transcodePiece(bytes, encoding);
  // One string of it all would take twice the memory of its UTF-8. Room that stays untouched takes none.
  const text = Buffer.allocUnsafe(MOST_BYTES_A_BYTE * bytes.length);
  let [at, invalid]: [Place, Place | undefined] = [START, undefined];
  while (at.source < bytes.length) {
    const source = firstPiece(bytes.subarray(at.source), encoding);
    const piece = transcodePiece(source, encoding);
    invalid ??= piece.invalid && { source: at.source + piece.invalid.source, text: at.text + piece.invalid.text };
    text.set(piece.text, at.text);
    at = { source: at.source + source.length, text: at.text + piece.text.length };
  }
  return { text: text.subarray(0, at.text), invalid };
}

function firstPiece(bytes: Uint8Array, encoding: string): Uint8Array {
  for (let size = PIECE_BYTES; size < bytes.length; size *= 2) {
    const piece = wholePart(bytes.subarray(0, size), encoding);
    if (piece.length > 0) return piece;
  }
  return bytes;
}

function transcodePiece(bytes: Uint8Array, encoding: string): Transcoded {
  const codec = codecFor(encoding);
  const characters = codec.decode(bytes);
  const text = Buffer.from(characters);
  let [place, counted] = [START, 0];
  for (const { index } of characters.matchAll(codec.invalid)) {
    const offset = place.text + Buffer.byteLength(characters.slice(counted, index));
    [place, counted] = [{ source: sourceOffset(bytes, encoding, text, offset, place), text: offset }, index];
    const isData =
      encoding.startsWith("gb") && GB18030_REPLACEMENT.equals(bytes.subarray(place.source, place.source + 4));
    if (!isData) return { text, invalid: place };
  }
  return { text };
}

/** Where in `bytes` the character at `offset` of their UTF-8, `text`, came from. */
function sourceOffset(bytes: Uint8Array, encoding: string, text: Uint8Array, offset: number, from: Place): number {
  const { width } = codecFor(encoding);
  // Four characters of Big5 are a letter and a combining mark. They are its only marks, which all begin with 0xCC.
  const mark = encoding === "big5" ? 0xcc : -1;
  let { source } = from;
  for (let at = from.text; at < offset; at++)
    if (!isContinuation(text[at]) && text[at] !== mark) source += width(bytes, source);
  return source;
}

/** The bytes that can be read without seeing those that follow. */
export const wholePart = (bytes: Uint8Array, encoding: string): Uint8Array =>
  bytes.subarray(0, encoding === "utf-8" ? wholeUtf8(bytes) : codecFor(encoding).whole(bytes));

/** Decodes a piece that may stop in the middle of a character. Invalid bytes before that show as U+FFFD. */
export function decodePiece(bytes: Uint8Array, encoding: string): string {
  if (encoding === "utf-8") return asBuffer(wholePart(bytes, encoding)).toString();
  const { decode, invalid, width } = codecFor(encoding);
  let end = 0;
  while (end + width(bytes, end) <= bytes.length) end += width(bytes, end);
  return decode(bytes.subarray(0, end)).replace(invalid, "\ufffd");
}
