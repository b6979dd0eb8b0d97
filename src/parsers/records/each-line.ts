import { Abort, type Fault, TooLarge } from "../../core/index.ts";
import type { Context, Entry, Options, Reading } from "../document/entry.ts";
import type { RecordFormat } from "./format.ts";
import type { Ledger } from "./ledger.ts";
import { moved } from "./places.ts";
import { endOfLine, endOfLines, nextLine, recordTooLarge } from "./windows.ts";

/** What starting a parse costs, in steps of the interpreter. */
const LINE_STEPS = 50;

const isBlank = (line: Uint8Array): boolean => line.every((byte) => byte === 0x20 || byte === 0x09);

/** Any grammar, with one document on each line. Its state is the codes of the warnings given, each of them once. */
export function eachLine(entry: Entry, options: Options): RecordFormat<object, string[]> {
  return {
    open: () => ({ opening: {}, state: [] }),

    read(ledger, _opening, warned) {
      const { text } = ledger;
      const { maxDepth, meter, maxOutputBytes } = ledger.context;
      const context = { maxDepth, meter, maxOutputBytes, allocate: Buffer.allocUnsafe };
      for (const end = endOfLines(text, ledger.at, ledger.last); ledger.at < end && !ledger.full; ) {
        const start = ledger.at;
        const line = lineOf(ledger);
        if (!isBlank(line)) {
          const reading = readLine(entry, line, options, context);
          meter?.spend(LINE_STEPS, 0);
          if (reading.ok) ledger.accept(start, (out) => out.raw(reading.json));
          else ledger.reject(start, start + line.length, () => moved(reading.faults, start));
          for (const note of (reading.ok && reading.notes) || []) {
            if (warned.includes(note.code)) continue;
            warned.push(note.code);
            ledger.note({ ...note, offset: start + (note.offset ?? 0) });
          }
        }
        ledger.stopIfEnough();
        ledger.at = nextLine(text, start + line.length);
      }
    },
  };
}

/** The line at `ledger.at`, without its line end. */
function lineOf({ text, at, maxRecordBytes, places }: Ledger): Uint8Array {
  const end = endOfLine(text, at);
  if (end - at > maxRecordBytes) throw recordTooLarge(places.lineOf(at), maxRecordBytes);
  return text.subarray(at, end);
}

/** A limit that one line reaches is that line's fault. */
function readLine(entry: Entry, line: Uint8Array, options: Options, context: Context): Reading {
  const refuse = (fault: Fault): Reading => ({ ok: false, faults: [fault] });
  try {
    return entry.read?.(line, options, context) as Reading;
  } catch (error) {
    if (error instanceof Abort) return refuse(error.fault);
    if (!(error instanceof TooLarge) || error.limit === "output") throw error;
    return refuse({ code: "too_large", message: error.message, offset: 0 });
  }
}
