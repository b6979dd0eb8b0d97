import {
  Abort,
  DEFAULT_MAX_DEPTH,
  type Diagnostic,
  locate,
  type Position,
  positions,
  TooLarge,
} from "../../core/index.ts";
import { decodeText } from "../decoding/decode.ts";
import { type Context, type Entry, MAX_REPORTS, type Note, type Options, type Reading } from "./entry.ts";

export const defaultLimits = { maxDepth: DEFAULT_MAX_DEPTH, maxOutputBytes: 256 * 2 ** 20 } as const;

export interface DocumentContext extends Omit<Context, "lineEndsStripped"> {
  /** The `charset` of the request's `Content-Type`. */
  charset?: string;
  formEncoded?: boolean;
}

/** Something that was dropped or guessed on the way to a value. */
export interface Warning extends Partial<Position> {
  code: string;
  message: string;
}

/** Plain data, so that it can leave a worker. `options` are those in force, with what was detected filled in. */
export type Outcome =
  | { kind: "accepted"; json: Uint8Array; warnings: Warning[]; options: Options }
  | { kind: "rejected"; errors: Diagnostic[]; options: Options }
  | { kind: "too_large"; limit: "input" | "output"; detail: string };

/** The whole way from a document's bytes to JSON. `given` must have its defaults already. */
export function readDocument(entry: Entry, bytes: Uint8Array, given: Options, context: DocumentContext): Outcome {
  const decoded = decodeText(bytes, { encoding: given.encoding as string | undefined, charset: context.charset });
  const { text, encoding } = decoded;
  if (!decoded.ok) return { kind: "rejected", errors: locate(text, [decoded.fault]), options: { ...given, encoding } };

  const { maxDepth, meter, maxOutputBytes, allocate, formEncoded } = context;
  const lineEndsStripped = formEncoded && !text.includes(0x0a) && !text.includes(0x0d);
  let reading: Reading;
  try {
    reading = entry.read(text, given, { maxDepth, meter, maxOutputBytes, allocate, lineEndsStripped });
  } catch (error) {
    if (error instanceof TooLarge) return { kind: "too_large", limit: error.limit, detail: error.message };
    if (!(error instanceof Abort)) throw error;
    reading = { ok: false, faults: [error.fault] };
  }

  // A spread that adds members takes microseconds.
  const options = Object.assign({}, given, { encoding }, reading.detected);
  if (!reading.ok) return { kind: "rejected", errors: locate(text, reading.faults.slice(0, MAX_REPORTS)), options };
  const notes = reading.notes ? [...decoded.notes, ...reading.notes] : decoded.notes;
  return { kind: "accepted", json: reading.json, warnings: notes.length > 0 ? toWarnings(text, notes) : [], options };
}

function toWarnings(text: Uint8Array, notes: readonly Note[]): Warning[] {
  const sent = notes.slice(0, MAX_REPORTS);
  const at = positions(
    text,
    sent.map(({ offset }) => offset ?? 0),
  );
  return sent.map(({ code, message, offset }) => ({ code, message, ...(offset !== undefined && at(offset)) }));
}
