import { ROOT, type RowLayout, type RowWriter, type Tape } from "../../../core/index.ts";
import type { Ledger } from "../../records/ledger.ts";

/** A record that is one value, written as it stands. */
export const WHOLE_VALUE: RowLayout = { fields: "whole", gaps: ["", ""] };

/** Takes every value on a tape of the text from `ledger.at` on, releases the tape, and moves on to `end`. */
export function acceptAll(ledger: Ledger, writer: RowWriter, tape: Tape, end: number): void {
  try {
    const [first, last] = [tape.firstChild(ROOT), tape.after(ROOT)];
    if (first < last) ledger.acceptRun(writer, tape, ledger.at, first, last);
    ledger.finishWindow(tape, ledger.at, end);
  } finally {
    tape.release();
  }
}
