// A document too large for memory is read in passes: one checks it, and then others write its reply. The caller does
// the input and output, and may move a pass to another thread between any two steps.
import { type Diagnostic, JsonBuffer, type Position, TooLarge } from "../../core/index.ts";
import { type Decoding, decodeWindow, startDecoding } from "../decoding/decode.ts";
import type { Entry, Options, Warning } from "../document/entry.ts";
import type { RecordFormat } from "./format.ts";
import { formatOf } from "./formats.ts";
import { Ledger, newTally, type Output, type RecordContext } from "./ledger.ts";
import { CONTEXT_BYTES, Places, startOfCharacter } from "./places.ts";
import { judge, type Progress, readStretch, type Verdict } from "./read-stretch.ts";
import { CR, isLineEnd, MAX_HELD_BYTES, recordTooLarge, WINDOW_BYTES } from "./windows.ts";

/** What a pass writes: the value, the array of rejects, or all but the last line of NDJSON. */
export type Form = "value" | "rejects" | "ndjson";

/** Where reading stands between two steps. */
interface Cursor {
  decoding: Decoding;
  /** Text that has been decoded. Up to `at`, whose place is `place`, it has been read too. */
  held: Uint8Array;
  at: number;
  place: Position;
}

/** Plain data, which `advance` changes in place. */
export interface Pass extends Cursor, Progress {
  /** The next step needs the document's bytes from here on, and about this many. */
  position: number;
  wants: number;
  done: boolean;

  readonly options: Options;
  readonly source: { charset?: string; formEncoded?: boolean };
  readonly form?: Form;
  /** For a pass over one piece of the document: how many bytes of text there are up to the piece's end. */
  readonly textBytes?: number;
  /** Something has been written, by this pass or for an earlier piece. */
  begun: boolean;
  /** Known once all the text there is to read has been decoded. */
  decoded?: { last: boolean; encoding: string; warnings: Warning[]; errors?: Diagnostic[] };
  tooLarge?: Extract<Verdict, { kind: "too_large" }>;
}

/** A place between two steps of the checking pass, at which a piece of the reply may begin or end. Plain data. */
export interface Mark extends Cursor {
  readonly accepted: number;
  readonly rejected: number;
  readonly state: unknown;
}

export type PassContext = Omit<RecordContext, "maxOutputBytes" | "lineEndsStripped">;

/** A step pauses once it has written this much, and takes no more text until it has caught up. */
const STEP_OUTPUT_BYTES = 2 * 2 ** 20;
/** One record can be much smaller than its JSON. */
const MAX_STEP_OUTPUT_BYTES = 2 ** 30;
const MAX_MARK_BYTES = 2 ** 16;

const startTooLarge = (bytes: number): TooLarge =>
  new TooLarge("input", `the table's first record does not end within the first ${bytes} bytes`);

const NOTHING = new Uint8Array(0);

function startPass(options: Options, source: Pass["source"], tally: Pass["tally"]): Pass {
  const decoding = startDecoding({ encoding: options.encoding as string | undefined, charset: source.charset });
  const cursor = { decoding, held: NOTHING, at: 0, place: { line: 1, column: 1, offset: 0 } };
  return { ...cursor, position: 0, wants: WINDOW_BYTES, done: false, begun: false, options, source, tally };
}

/** The first pass, which gives the verdict. */
export const checkPass = (options: Options, source: Pass["source"] = {}): Pass =>
  startPass(options, source, newTally(options.errors === "skip" ? "skip" : "search", true));

/** The one pass over a document that cannot be read again: it writes NDJSON up to the first error. */
export const onlyPass = (options: Options, settled?: unknown): Pass => ({
  ...startPass(options, {}, newTally(options.errors === "skip" ? "skip" : "stop", true, settled)),
  form: "ndjson",
});

/** A pass that writes an accepted document, or the piece of it between two marks. It cannot fail. */
export function writePass(checked: Pass, form: Form, from?: Mark, to?: Mark): Pass {
  const tally = newTally(checked.tally.onError, false, checked.tally.settled);
  const textBytes = to && to.place.offset + to.held.length - to.at;
  const pass = { ...startPass(checked.options, checked.source, tally), form, textBytes };
  if (!from || !checked.opened) return pass;
  const { accepted, rejected, state, ...cursor } = structuredClone(from);
  Object.assign(tally, { accepted, rejected });
  const opened = { opening: checked.opened.opening, state };
  return { ...pass, ...cursor, position: cursor.decoding.offset, begun: true, opened };
}

/** Where a checking pass stands, if the document can be cut there. */
export function markOf({ decoding, held, at, place, opened, tally, wants, decoded }: Pass): Mark | undefined {
  if (!opened || opened.opening.ordered || decoded || tally.failed || wants === 0 || held.length > MAX_MARK_BYTES)
    return undefined;
  const { accepted, rejected } = tally;
  return structuredClone({ decoding, held, at, place, accepted, rejected, state: opened.state });
}

/** What a finished checking pass has found. */
export function verdictOf({ tally, options: given, decoded, tooLarge }: Pass): Verdict {
  if (tooLarge) return tooLarge;
  const options = decoded ? { ...given, encoding: decoded.encoding } : { ...given };
  // An error in the encoding comes first, wherever it is, unless the pass ends at its first error.
  if (decoded?.errors && !(tally.onError === "stop" && tally.failed))
    return { kind: "rejected", errors: decoded.errors, options };
  return judge(tally, Object.assign(options, tally.detected), decoded?.warnings ?? []);
}

/**
 * Takes one step, and gives what it wrote. `bytes` are the document's from `pass.position` on, and `last` says that
 * they reach its end. They are not kept.
 */
export function advance(entry: Entry, pass: Pass, bytes: Uint8Array, last: boolean, given: PassContext): Uint8Array {
  const before = pass.position;
  const text = takeText(pass, bytes, last);
  const stretch = { text, at: pass.at, place: pass.place, last: pass.decoded?.last ?? false };
  const lineEndsStripped = pass.source.formEncoded && stretch.last && pass.place.offset === 0 && !text.some(isLineEnd);
  const context = { ...given, maxOutputBytes: MAX_STEP_OUTPUT_BYTES, lineEndsStripped };
  const { form, tally } = pass;
  const out = form && new JsonBuffer({ allocate: Buffer.allocUnsafe, ...context }, 2 * (text.length - pass.at) + 256);
  const output: Output = {
    ndjson: form === "ndjson",
    values: form === "rejects" ? undefined : out,
    rejects: form === "value" ? undefined : out,
    enough: STEP_OUTPUT_BYTES,
  };
  if (form !== "value") context.onReject = undefined;
  if (form === "rejects" && !pass.begun) out?.json("[");
  pass.begun = true;

  const ledger = new Ledger(stretch, tally, output, context);
  try {
    const finished =
      tally.failed || readStretch(entry.name, formatOf(entry, pass.options) as RecordFormat, pass, ledger, output);
    if (finished && form === "rejects") out?.json("]");
    // After a failure the rest is only decoded, since an error there would come first.
    if (tally.failed) ledger.at = Math.max(ledger.at, text.length - Number(text.at(-1) === CR));
    const behind = !finished && ledger.full;
    pass.done = (pass.decoded !== undefined && !behind) || (tally.failed && form !== undefined);
    hold(pass, ledger);
    const unread = text.length - ledger.at;
    const limit = Math.max(ledger.maxRecordBytes, MAX_HELD_BYTES);
    const room = limit + WINDOW_BYTES - unread;
    if (room <= 0 && !behind && !pass.done)
      throw pass.opened ? recordTooLarge(pass.place.line, ledger.maxRecordBytes) : startTooLarge(limit);
    // Asking for as much again as is waiting keeps the time linear, however long a record is.
    const undecoded = bytes.length - (pass.position - before);
    pass.wants = behind ? 0 : Math.max(WINDOW_BYTES, Math.min(unread, room), 2 * undecoded);
  } catch (error) {
    if (!(error instanceof TooLarge) || !tally.checks) throw error;
    pass.tooLarge = { kind: "too_large", limit: error.limit, detail: error.message };
    pass.done = true;
  }
  return out?.finish() ?? NOTHING;
}

/** The text to read in this step: what was held, and what the bytes add. */
function takeText(pass: Pass, bytes: Uint8Array, last: boolean): Uint8Array {
  if (pass.decoded || (bytes.length === 0 && !last)) return pass.held;
  const window = decodeWindow(pass.decoding, bytes, last);
  const { encoding, fault } = window;
  const text = join(pass.held, window.text);
  pass.decoding = window.after();
  pass.position = pass.decoding.offset;

  const pieceEnd = (pass.textBytes ?? Infinity) - pass.place.offset + pass.at;
  if (pieceEnd <= text.length) {
    pass.decoded = { last: false, encoding, warnings: [] };
    return text.subarray(0, pieceEnd);
  }
  if (fault) {
    const offset = pass.held.length + fault.offset;
    const errors = new Places(text, pass.at, pass.place).locate(offset, [{ ...fault, offset }]);
    pass.decoded = { last: false, encoding, warnings: [], errors };
    return text.subarray(0, offset);
  }
  if (last) pass.decoded = { last, encoding, warnings: window.notes.map(({ code, message }) => ({ code, message })) };
  return text;
}

/** Reused by every step, so that a large document leaves the garbage collector little to do. */
let scratch: Buffer | undefined;

function join(held: Uint8Array, more: Uint8Array): Uint8Array {
  if (held.length === 0) return more;
  if (held.length + more.length > 8 * WINDOW_BYTES) return Buffer.concat([held, more]);
  scratch ??= Buffer.allocUnsafe(8 * WINDOW_BYTES);
  scratch.set(held);
  scratch.set(more, held.length);
  return scratch.subarray(0, held.length + more.length);
}

/** Keeps a copy of what is unread, and of as much before it as an excerpt shows. */
function hold(pass: Pass, { text, at, places }: Ledger): void {
  if (pass.done) {
    [pass.held, pass.at] = [NOTHING, 0];
    return;
  }
  const from = startOfCharacter(text, Math.max(at - CONTEXT_BYTES, 0));
  pass.place = places.of(at);
  pass.held = text === pass.held ? text.subarray(from) : new Uint8Array(text.subarray(from));
  pass.at = at - from;
}
