import { type Fault, recognize } from "../../../core/index.ts";
import type { Reading } from "../../document/entry.ts";
import { readWith } from "../../document/read.ts";
import type { RecordFormat } from "../../records/format.ts";
import type { Ledger } from "../../records/ledger.ts";
import { moved } from "../../records/places.ts";
import {
  cutAtLine,
  endOfLine,
  endOfLines,
  nextLine,
  nextSize,
  recordTooLarge,
  startOfLine,
} from "../../records/windows.ts";
import { duplicateKeys } from "./duplicates.ts";
import { lines, structured } from "./grammar.ts";
import { linesHints } from "./hints.ts";
import { acceptAll, WHOLE_VALUE } from "./values.ts";

/** JSON Lines. Good lines are read a window at a time, and any other line by itself. */
export const jsonLines = (checksKeys: boolean): RecordFormat => ({
  open: () => ({ opening: {}, state: undefined }),

  read(ledger) {
    const { text, windowBytes, maxRecordBytes } = ledger;
    const { maxDepth, meter } = ledger.context;
    const writer = ledger.writerOf(WHOLE_VALUE);
    const end = endOfLines(text, ledger.at, ledger.last);
    for (let size = windowBytes; ledger.at < end && !ledger.full; ) {
      const start = ledger.at;
      const stop = cutAtLine(text, start, checksKeys ? 1 : size, end);
      if (stop - start > maxRecordBytes) throw recordTooLarge(ledger.places.lineOf(start), maxRecordBytes);
      const good = checksKeys
        ? undefined
        : recognize(lines, text.subarray(start, stop), { prefix: true, maxDepth, meter });
      if (good?.ok) {
        const reached = start + good.end;
        acceptAll(ledger, writer, good.tape, reached === stop ? stop : startOfLine(text, reached, start));
        if (reached < stop) rejectLine(ledger);
      } else while (ledger.at < stop && !ledger.full) readLine(ledger, checksKeys);
      size = nextSize(ledger.at - start, windowBytes);
    }
  },
});

/** The line at `ledger.at` is known to be bad, so it is read again only if its error is wanted. */
function rejectLine(ledger: Ledger, read = (): Reading => readAlone(ledger)): void {
  const { text, at: start } = ledger;
  const explain = (): Fault[] => moved((read() as { faults: Fault[] }).faults, start);
  if (ledger.skips) ledger.reject(start, endOfLine(text, start), explain);
  else ledger.fail(start, explain());
  ledger.at = nextLine(text, start);
}

/** The line at `ledger.at`, as a list of one value, or of none if it is blank. */
function readAlone({ text, at, context: { maxDepth, meter } }: Ledger): Reading {
  const context = { maxDepth, meter, maxOutputBytes: Infinity, allocate: Buffer.allocUnsafe };
  return readWith(lines, text.subarray(at, nextLine(text, at)), context, linesHints);
}

function readLine(ledger: Ledger, checksKeys: boolean): void {
  const { text, at: start, context } = ledger;
  const reading = readAlone(ledger);
  if (!reading.ok) rejectLine(ledger, () => reading);
  else if (reading.json.length > "[]".length) {
    const end = endOfLine(text, start);
    const faults = checksKeys ? duplicateKeys(structured.strict, text.subarray(start, end), context) : [];
    if (faults.length > 0) ledger.reject(start, end, () => moved(faults, start));
    else ledger.accept(start, (out) => out.raw(reading.json, 1, reading.json.length - 1));
  }
  ledger.at = nextLine(text, start);
}
