import { isUtf8 } from "node:buffer";
import type { Fault } from "../../core/index.ts";
import type { Note } from "../document/entry.ts";
import { invalidBytes, mixed, notesOn } from "./advice.ts";
import { beginsUtf8, endOfAscii } from "./bytes.ts";
import { encodingNamed, isWide } from "./encodings.ts";
import { guessEncoding } from "./guess.ts";
import { type Choice, readHead } from "./head.ts";
import { findUtf8Within } from "./mixed.ts";
import { extendSample, type Sample, sampleBytes } from "./sample.ts";
import { transcode, wholePart } from "./transcode.ts";

/** How far a document has been decoded. It is plain data, so any thread can go on from it, any number of times. */
export interface Decoding extends Choice {
  /** Where in the document's bytes the next window starts. */
  readonly offset: number;
  /** Of the bytes before `offset`. */
  readonly sample: Sample;
}

export interface DecodedWindow {
  /** UTF-8 without a byte-order mark. With a fault, it is valid up to there, and goes on far enough for an excerpt. */
  readonly text: Uint8Array;
  /** Final only in the last window, or with a fault. */
  readonly encoding: string;
  /** The warnings for the whole document. Only the last window has them. */
  readonly notes: Note[];
  /** Its offset is within `text`. */
  readonly fault?: Fault;
  /** Where the next window starts: at the first byte that is not in `text`. */
  after(): Decoding;
}

export type Decoded =
  | { ok: true; text: Uint8Array; encoding: string; notes: Note[] }
  | { ok: false; text: Uint8Array; encoding: string; fault: Fault };

/** How far a guess looks past the first byte that is not ASCII, and a hint past an invalid one. */
const REACH = 65_536;

/**
 * A byte-order mark wins, then `encoding` (a label, or `guess`), then `charset`, then UTF-8. The caller has checked both
 * labels with `encodingNamed`.
 */
export function startDecoding(given: { encoding?: string; charset?: string }): Decoding {
  if (given.encoding === "guess") return { encoding: "utf-8", basis: "open", offset: 0, sample: "" };
  const label = given.encoding ?? given.charset ?? "utf-8";
  const encoding = encodingNamed(label);
  if (encoding === undefined) throw new RangeError(`unknown encoding ${JSON.stringify(label)}`);
  return { encoding, basis: "stated", offset: 0, sample: "" };
}

/**
 * Turns a document's bytes, from `from.offset` on, into UTF-8, and never replaces one. Each decision rests on a fixed
 * stretch of the document, and waits until all of that is in the window, so none depends on where windows end. Unless
 * this is the `last` window, the text may therefore stop short of the bytes, or be empty.
 */
export function decodeWindow(from: Decoding, bytes: Uint8Array, last: boolean): DecodedWindow {
  if (from.offset > 0 || from.basis === "guessed") return read(from, bytes, last);
  const head = readHead(from, bytes, last);
  if (!head) return windowOf(from, bytes.subarray(0, 0), bytes.subarray(0, 0));
  if ("fault" in head) return windowOf(from, bytes, bytes, [], head.fault);
  if (head.choice === from) return read(from, bytes, last);
  return read({ ...from, ...head.choice, offset: head.skip }, bytes.subarray(head.skip), last);
}

/** A whole document, as one window. */
export function decodeText(bytes: Uint8Array, given: { encoding?: string; charset?: string }): Decoded {
  const { text, encoding, notes, fault } = decodeWindow(startDecoding(given), bytes, true);
  return fault ? { ok: false, text, encoding, fault } : { ok: true, text, encoding, notes };
}

function read(from: Decoding, bytes: Uint8Array, last: boolean): DecodedWindow {
  if (from.basis === "open") return settle(from, bytes, last);
  const { encoding, basis } = from;
  const source = last ? bytes : wholePart(bytes, encoding);
  const { text, invalid } = transcode(source, encoding);
  const utf8 = basis === "guessed" && !isWide(encoding) ? findUtf8Within(source, encoding) : undefined;

  if (!invalid && utf8 === undefined) {
    const notes = last && encoding !== "utf-8" ? notesOn(from, sampleTo(from, source, source.length)) : [];
    return windowOf(from, source, text, notes);
  }
  const bad = Math.min(invalid?.source ?? source.length, utf8 ?? source.length);
  if (!last && source.length <= bad + REACH) return read(from, source.subarray(0, bad), false);
  const fault =
    invalid && bad !== utf8
      ? invalidBytes(from, sampleTo(from, source, bad + REACH), source[bad], invalid.text)
      : mixed(encoding, transcode(source.subarray(0, bad), encoding).text.length);
  return windowOf(from, source, text, [], fault);
}

/** ASCII is the same in every encoding that is left to guess, so the guess is made at the first other byte. */
function settle(from: Decoding, bytes: Uint8Array, last: boolean): DecodedWindow {
  const foreign = endOfAscii(bytes);
  const reach = foreign + REACH;
  if (!last && bytes.length <= reach) {
    const words = wholePart(bytes.subarray(0, foreign), "us-ascii");
    return windowOf(from, words, words);
  }
  const staysUtf8 =
    bytes.length <= reach ? isUtf8(bytes.subarray(foreign)) : beginsUtf8(bytes.subarray(foreign, reach));
  const encoding = (staysUtf8 ? undefined : guessEncoding(sampleTo(from, bytes, reach))) ?? "utf-8";
  return read({ ...from, encoding, basis: encoding === "utf-8" ? "stated" : "guessed" }, bytes, last);
}

/** The document's sample up to `end` in this window. Only the last window may stop at or before that. */
const sampleTo = (from: Decoding, bytes: Uint8Array, end: number): Buffer =>
  sampleBytes(extendSample(from.sample, bytes.subarray(0, end)), end >= bytes.length);

/** Most documents are one window, so what only the next one needs is left until it is asked for. */
function windowOf(
  from: Decoding,
  source: Uint8Array,
  text: Uint8Array,
  notes: Note[] = [],
  fault?: Fault,
): DecodedWindow {
  const after = (): Decoding => ({
    ...from,
    offset: from.offset + source.length,
    sample: extendSample(from.sample, source),
  });
  return { text, encoding: from.encoding, notes, fault, after };
}
