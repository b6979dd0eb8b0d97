import { beginsUtf8 } from "./bytes.ts";
import { decodePiece } from "./transcode.ts";

const SAMPLE_BYTES = 512;

/** What separates cells, lines and tokens in any language. */
const SEPARATORS = new Set([...'\n\r ,;"'].map((character) => character.charCodeAt(0)));

/** Invalid bytes, private and unassigned code points, and controls other than white space. */
const NOT_TEXT = /[\ufffd\p{Cs}\p{Co}\p{Cn}]|(?!\s)\p{Cc}/gu;

/** ASCII, Latin-1, Greek to Arabic, and Thai: in UTF-16, each has a high byte that other text has no use for. */
const TELLING = /[\0-\xff\u0370-\u06ff\u0e00-\u0eff]/g;

/** Two ASCII letters read as one ideograph. But so many real ones are almost never valid UTF-8 as well. */
const MANY_IDEOGRAPHS = 12;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/**
 * The form of UTF-16 or UTF-32 that the bytes are in, judged without a byte-order mark. Such bytes are often valid
 * UTF-8, and would otherwise be read as text full of NULs. A stray NUL in ordinary text is not enough.
 */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  // A long file may have been cut anywhere, but three bytes are not a character and a half.
  if (bytes.length < 8 && bytes.length % 2 === 1) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const best = ["utf-32le", "utf-32be", "utf-16le", "utf-16be"]
    .map((encoding) => ({ encoding, evidence: evidenceFor(encoding, sample, bytes) }))
    .reduce((a, b) => (b.evidence > a.evidence ? b : a));
  return best.evidence > 0.5 ? best.encoding : undefined;
}

/** From 0 to 1: how much of the sample speaks for this encoding. */
function evidenceFor(encoding: string, sample: Uint8Array, head: Uint8Array): number {
  const text = decodePiece(sample, encoding);
  if (text === "" || count(text, NOT_TEXT) > text.length / 20) return 0;
  // Four bytes of any other text are beyond the last code point.
  if (encoding.startsWith("utf-32")) return 1;
  const telling = count(text, TELLING) / text.length;
  const isUtf8 = beginsUtf8(head);
  if (isUtf8 && new Set(text.match(/\p{Script=Han}/gu)).size >= MANY_IDEOGRAPHS) return telling;
  // Other scripts show only in their separators, which are whole characters here and mere bytes in other text.
  // A tab counts only as a character, since its byte is also the high byte of Devanagari.
  const tabs = count(text, /\t/g);
  const units = tabs + [...text].filter((character) => SEPARATORS.has(character.charCodeAt(0))).length;
  const bytes = tabs + sample.filter((byte) => SEPARATORS.has(byte)).length;
  const enough = units > (isUtf8 ? 1 : 0) && units > bytes * 0.6;
  return enough ? Math.max(telling, (0.9 * units) / bytes) : telling;
}
