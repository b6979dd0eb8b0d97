import { type Fault, type JsonBuffer, ROOT, recognize, type Tape } from "../../../core/index.ts";
import { withHint } from "../../document/hints.ts";
import type { RecordFormat } from "../../records/format.ts";
import type { Ledger } from "../../records/ledger.ts";
import { CONTEXT_BYTES, moved, startOfCharacter } from "../../records/places.ts";
import { isLineEnd, nextSize, recordTooLarge, withLineEnd } from "../../records/windows.ts";
import { duplicateKeys } from "./duplicates.ts";
import { RECORD_SEPARATOR, sequence, structured, valueInSequence } from "./grammar.ts";
import { sequenceHints } from "./hints.ts";
import { acceptAll, WHOLE_VALUE } from "./values.ts";

interface State {
  /** The furthest syntax error so far, as an offset in the document. */
  brokenAt: number;
}

const SEPARATOR = RECORD_SEPARATOR.charCodeAt(0);
const isGap = (byte: number): boolean => byte === 0x20 || byte === 0x09 || byte === SEPARATOR || isLineEnd(byte);
const isOpener = (byte: number): boolean => byte === 0x5b || byte === 0x7b;

/** Values one after another. A window may end anywhere, since the text may be one line. */
export const jsonSequence = (checksKeys: boolean): RecordFormat<object, State> => ({
  open: () => ({ opening: {}, state: { brokenAt: 0 } }),

  read(ledger, _opening, state) {
    const { text, windowBytes } = ledger;
    const { maxDepth, meter } = ledger.context;
    const writer = ledger.writerOf(WHOLE_VALUE);
    for (let size = windowBytes; !ledger.full; ) {
      // A CR at the very end may be half of a line end.
      while (isGap(text[ledger.at]) && (ledger.last || ledger.at + 1 < text.length)) ledger.at++;
      const start = ledger.at;
      if (start === text.length || isGap(text[start])) return;
      const good = checksKeys
        ? undefined
        : recognize(sequence, windowOf(ledger, size), { prefix: true, maxDepth, meter });
      if (good?.ok && good.end > 0) {
        const end = endOfLast(good.tape);
        if (ledger.ndjson && ledger.writes) acceptEach(ledger, good.tape, start + end);
        else acceptAll(ledger, writer, good.tape, start + end);
      } else {
        if (good?.ok) good.tape.release();
        if (!readValue(ledger, state, checksKeys)) return;
      }
      size = nextSize(ledger.at - start, windowBytes);
    }
  },
});

/** About `size` bytes from `ledger.at` on. A line end after the document shows that its last number is whole. */
function windowOf({ text, at, last }: Ledger, size: number): Uint8Array {
  if (at + size < text.length) return text.subarray(at, startOfCharacter(text, at + size));
  return last ? withLineEnd(text.subarray(at)) : text.subarray(at);
}

function endOfLast(tape: Tape): number {
  let last = tape.firstChild(ROOT);
  while (tape.after(last) < tape.after(ROOT)) last = tape.after(last);
  return tape.endOf(last);
}

function acceptEach(ledger: Ledger, tape: Tape, end: number): void {
  try {
    for (const value of tape.childrenOf(ROOT))
      ledger.accept(ledger.at + tape.startOf(value), (out) =>
        writeOnOneLine(out, tape.text, tape.startOf(value), tape.endOf(value)),
      );
    ledger.at = end;
  } finally {
    tape.release();
  }
}

/** A line end in JSON is never inside a string, so it can go. */
function writeOnOneLine(out: JsonBuffer, text: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) {
    if (!isLineEnd(text[at])) continue;
    out.raw(text, start, at);
    start = at + 1;
  }
  out.raw(text, start, end);
}

/** Reads one value, good or bad, however long. It says whether the text held enough to tell. */
function readValue(ledger: Ledger, state: State, checksKeys: boolean): boolean {
  const { text, at: start, context } = ledger;
  const found = findValue(ledger);
  if (found === undefined) return false;
  if (typeof found !== "number") return rejectBroken(ledger, state, found);

  const end = start + found;
  const faults = checksKeys ? duplicateKeys(structured.strict, text.subarray(start, end), context) : [];
  if (faults.length > 0 && !ledger.last && end + CONTEXT_BYTES > text.length) return false;
  if (faults.length > 0) ledger.reject(start, end, () => moved(faults, start));
  else
    ledger.accept(start, (out) => (ledger.ndjson ? writeOnOneLine(out, text, start, end) : out.raw(text, start, end)));
  ledger.at = end;
  return true;
}

/** The length of the value at `ledger.at`, or its fault. */
function findValue(ledger: Ledger): number | Fault | undefined {
  const { text, at, last, maxRecordBytes } = ledger;
  const options = { prefix: true, maxDepth: ledger.context.maxDepth, meter: ledger.context.meter };
  for (let size = 4 * CONTEXT_BYTES; ; size *= 4) {
    const window = windowOf(ledger, size);
    const result = recognize(valueInSequence, window, options);
    if (result.ok) result.tape.release();
    const reach = result.ok ? result.end : result.fault.offset;
    if (reach > maxRecordBytes) throw recordTooLarge(ledger.places.lineOf(at), maxRecordBytes);
    if (result.ok) return reach;
    if (reach + CONTEXT_BYTES < window.length - 1) return withHint(result.fault, window, sequenceHints);
    if (at + size < text.length) continue;
    if (!last) return undefined;
    // The line end that was added must not be reported.
    const rest = text.subarray(at);
    return withHint((recognize(valueInSequence, rest, options) as { fault: Fault }).fault, rest, sequenceHints);
  }
}

function rejectBroken(ledger: Ledger, state: State, fault: Fault): boolean {
  const { text, at: start, places, maxRecordBytes } = ledger;
  if (!ledger.skips) return ledger.fail(start, moved([fault], start)) ?? true;
  // A value that was cut short has swallowed the next. Those are read again, but only once, which keeps the time linear.
  const again = places.offsetOf(start) < state.brokenAt;
  const next = nextRecord(text, start, again ? start + fault.offset : start);
  if (next - start > maxRecordBytes) throw recordTooLarge(places.lineOf(start), maxRecordBytes);
  if (next === text.length && !ledger.last) return false;
  state.brokenAt = Math.max(state.brokenAt, places.offsetOf(start + fault.offset));
  let end = next;
  while (end > start && isGap(text[end - 1])) end--;
  ledger.reject(start, end, () => moved([fault], start));
  ledger.at = end;
  return true;
}

/** After a broken object or array, the next separator or bracket at the start of a line; after anything else, the next line. */
function nextRecord(text: Uint8Array, start: number, from: number): number {
  const nests = isOpener(text[start]);
  let at = Math.max(from, start + 1);
  while (at < text.length && text[at] !== SEPARATOR && !(isLineEnd(text[at - 1]) && (!nests || isOpener(text[at]))))
    at++;
  return at;
}
