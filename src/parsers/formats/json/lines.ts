import { recognize } from "../../../core/index.ts";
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
        if (reached < stop) readLine(ledger, false);
      } else while (ledger.at < stop && !ledger.full) readLine(ledger, checksKeys);
      size = nextSize(ledger.at - start, windowBytes);
    }
  },
});

function readLine(ledger: Ledger, checksKeys: boolean): void {
  const { text, at: start } = ledger;
  const { maxDepth, meter } = ledger.context;
  const context = { maxDepth, meter, maxOutputBytes: Infinity, allocate: Buffer.allocUnsafe };
  const end = endOfLine(text, start);
  const line = text.subarray(start, nextLine(text, end));
  const reading = readWith(lines, line, context, linesHints);
  // The JSON is a list of one value, or of none for a blank line.
  const isBlank = reading.ok && reading.json.length === 2;
  const faults = reading.ok
    ? checksKeys && !isBlank
      ? duplicateKeys(structured.strict, line, context)
      : []
    : reading.faults;
  if (!reading.ok && !ledger.skips) ledger.fail(start, moved(faults, start));
  else if (faults.length > 0) ledger.reject(start, end, () => moved(faults, start));
  else if (reading.ok && !isBlank) ledger.accept(start, (out) => out.raw(reading.json, 1, reading.json.length - 1));
  ledger.at = start + line.length;
}
