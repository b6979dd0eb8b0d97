import { isAscii, isUtf8 } from "node:buffer";
import { type Fault, firstInvalid, quote } from "../../core/index.ts";
import type { Note } from "../document/entry.ts";
import { encodingNamed } from "./encodings.ts";
import { formatOf, mayBePrintableFormat } from "./formats.ts";
import { guessEncoding, wordAt } from "./guess.ts";
import { transcode } from "./transcode.ts";
import { wideEncodingOf } from "./wide.ts";

/** `text` is UTF-8 without a byte-order mark. After a failure it is valid at least up to the fault. */
export type Decoded =
  | { ok: true; text: Uint8Array; encoding: string; notes: Note[] }
  | { ok: false; text: Uint8Array; encoding: string; fault: Fault };

/** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
const MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Binary files and UTF-16 show a control byte this early, even when they are valid UTF-8. */
const HEAD_BYTES = 128;

const RESAVE = "save the file as UTF-8";
const DAMAGED = "it was cut short, damaged, or joined from files in different encodings; export it again as UTF-8";

/**
 * Turns a document's bytes into UTF-8, and never replaces one. A byte-order mark wins, then `encoding` (a label, or
 * `guess`), then `charset`, then UTF-8. The caller has checked both labels with `encodingNamed`.
 */
export function decodeText(bytes: Uint8Array, given: { encoding?: string; charset?: string }): Decoded {
  const label = given.encoding ?? given.charset ?? "utf-8";
  const guessing = given.encoding === "guess";
  const stated = guessing ? "utf-8" : encodingNamed(label);
  if (stated === undefined) throw new RangeError(`unknown encoding ${JSON.stringify(label)}`);
  if (stated === "utf-8" && startsPlainly(bytes) && isUtf8(bytes))
    return { ok: true, text: bytes, encoding: stated, notes: [] };

  const marked = MARKS.find(([, mark]) => hasAt(bytes, 0, mark));
  if (marked) return readMarked(bytes, ...marked);

  const format = formatOf(bytes);
  if (format)
    return refuse(bytes, stated, `this is ${format.name}, not plain text`, `this is ${format.name}: ${format.cure}`);

  const wide = wideEncodingOf(bytes);
  if (isWide(stated)) return readWide(bytes, stated, wide);
  if (wide) return guessing ? readGuessed(bytes, wide) : refuseUnmarked(bytes, stated, wide);
  return readNarrow(bytes, stated, guessing);
}

/** No mark, no signature and no control byte: what nearly every request is, found without allocating. */
function startsPlainly(bytes: Uint8Array): boolean {
  const end = Math.min(bytes.length, HEAD_BYTES);
  for (let at = 0; at < end; at++) if (bytes[at] < 0x20 && (bytes[at] < 0x09 || bytes[at] > 0x0d)) return false;
  return bytes[0] !== 0xef && !mayBePrintableFormat(bytes);
}

const hasAt = (bytes: Uint8Array, at: number, mark: number[]): boolean =>
  mark.every((byte, i) => bytes[at + i] === byte);

const isWide = (encoding: string): boolean => /^utf-(16|32)/.test(encoding);

function readMarked(bytes: Uint8Array, encoding: string, mark: number[]): Decoded {
  let start = 0;
  // A program that writes a mark without looking for one leaves two.
  while (hasAt(bytes, start, mark)) start += mark.length;
  return read(bytes.subarray(start), encoding, () => `the file's byte-order mark says ${encoding}, so ${DAMAGED}`);
}

/** Almost any bytes are valid UTF-16, so a wrong label must be caught here or never. */
function readWide(bytes: Uint8Array, stated: string, apparent: string | undefined): Decoded {
  if (apparent?.startsWith(stated)) return read(bytes, apparent, () => `the file is ${apparent}, but ${DAMAGED}`);
  if (apparent) return refuseUnmarked(bytes, stated, apparent);
  const encoding = /[lb]e$/.test(stated) ? stated : `${stated}le`;
  const utf8 = isUtf8(bytes) && !bytes.includes(0);
  return doubt(
    read(bytes, encoding, () => (utf8 ? sendAs("utf-8") : DAMAGED)),
    utf8 && bytes.length > 0,
  );
}

function readNarrow(bytes: Uint8Array, stated: string, guessing: boolean): Decoded {
  if (isUtf8(bytes))
    return doubt(
      read(bytes, stated, () => sendAs("utf-8")),
      stated !== "utf-8" && !isAscii(bytes),
    );
  const likely = (): string | undefined => guessEncoding(bytes, firstInvalid(bytes));
  const guess = guessing ? likely() : undefined;
  if (guess && guess !== "utf-8") return readGuessed(bytes, guess);
  return read(bytes, stated, () => advise(bytes, stated, guess ?? likely()));
}

function readGuessed(bytes: Uint8Array, encoding: string): Decoded {
  const decoded = read(bytes, encoding, () => advise(bytes, encoding, encoding));
  const message = `The text is not UTF-8, and was read as ${encoding}. If letters look wrong, send encoding= with its name.`;
  return decoded.ok ? { ...decoded, notes: [{ code: "encoding_guessed", message }] } : decoded;
}

/** HTTP clients often add a `charset` of their own. It is obeyed, but not in silence when the bytes say otherwise. */
function doubt(decoded: Decoded, looksLikeUtf8: boolean): Decoded {
  if (!decoded.ok || !looksLikeUtf8) return decoded;
  const message = `The text was read as ${decoded.encoding}, as asked, but looks like UTF-8. Send encoding=utf-8 if letters look wrong.`;
  return { ...decoded, notes: [{ code: "looks_like_utf8", message }] };
}

/** Decodes strictly. The hint may need a guess, so it is worked out only after a failure. */
function read(bytes: Uint8Array, encoding: string, hint: () => string): Decoded {
  if (encoding === "utf-8") {
    if (isUtf8(bytes)) return { ok: true, text: bytes, encoding, notes: [] };
    const offset = firstInvalid(bytes);
    const byte = bytes[offset].toString(16).toUpperCase();
    return refuse(bytes, encoding, `the byte 0x${byte} is not valid UTF-8 here`, hint(), offset);
  }
  const { text, invalid } = transcode(bytes, encoding);
  const utf8 = Buffer.from(text);
  if (invalid < 0) return { ok: true, text: utf8, encoding, notes: [] };
  const offset = Buffer.byteLength(text.slice(0, invalid));
  return refuse(utf8, encoding, `the bytes here are not valid ${encoding}`, hint(), offset);
}

function refuse(text: Uint8Array, encoding: string, message: string, hint: string, offset = 0): Decoded {
  return { ok: false, text, encoding, fault: { code: "encoding", message, offset, hint: sentence(hint) } };
}

const sentence = (clause: string): string => `${clause[0].toUpperCase()}${clause.slice(1)}.`;

const refuseUnmarked = (bytes: Uint8Array, stated: string, apparent: string): Decoded =>
  refuse(bytes, stated, `the text is ${apparent} without a byte-order mark, not ${stated}`, sendAs(apparent));

function sendAs(encoding: string, word?: string): string {
  const evidence = word ? `, with words such as ${quote(word)}` : "";
  return `the file looks like ${encoding}${evidence}: send encoding=${encoding}${encoding === "utf-8" ? " instead" : `, or ${RESAVE}`}`;
}

function advise(bytes: Uint8Array, tried: string, likely: string | undefined): string {
  if (likely === undefined) return `the file may not be text; if it is, name its encoding with encoding=, or ${RESAVE}`;
  if (likely !== tried && likely !== "utf-8") return sendAs(likely, wordAt(bytes, firstInvalid(bytes), likely));
  return `most of the file looks like ${likely}, so ${DAMAGED}, or send encoding= with its true name`;
}
