// The two ways in which a record is bad.
import { Abort, decode, type Fault, recognize, type Tape } from "../../../core/index.ts";
import { LINE_ENDS_STRIPPED } from "../../document/line-ends.ts";
import { plural } from "../../document/words.ts";
import type { Ledger } from "../../records/ledger.ts";
import { moved } from "../../records/places.ts";
import { endOfLine } from "../../records/windows.ts";
import type { Head } from "./head.ts";
import { hintForQuotes, hintForWidth } from "./hints/index.ts";
import { grammarFor } from "./variants.ts";

/** The most of a record that hints look at. */
const SHOWN_BYTES = 4096;

const shown = (text: Uint8Array, start: number, end: number): string =>
  decode(text, start, Math.min(end, start + SHOWN_BYTES));

/** A record of the wrong width. It is the table's first if it has no `row`. */
export interface Misfit {
  readonly start: number;
  readonly end: number;
  readonly width: number;
  readonly row?: number;
  cells(): string[];
}

export function wrongWidth({ text, context }: Ledger, head: Head, misfit: Misfit, expected: string): Fault {
  const { start, end, width, row } = misfit;
  const found = plural(width, "field");
  const what = row === undefined ? (head.header ? "the header" : "the first row") : `row ${row}`;
  const before = decode(text, Math.max(start - 3, 0), start);
  const bad = {
    text: shown(text, start, end),
    row,
    width,
    cells: misfit.cells,
    afterBlankLine: /\n\r?\n$|\r\r$/.test(before),
  };
  const hint = context.lineEndsStripped ? LINE_ENDS_STRIPPED.message : hintForWidth(bad, head);
  const message = `${what} has ${found}, expected ${expected}`;
  const fault: Fault = { code: "column_count", message, offset: start, expected: [expected], found, hint };
  if (row !== undefined) fault.row = row;
  return fault;
}

/** The syntax error in the record from `start` on, which is no further than the line that holds `reach`. */
export function brokenQuotes({ text, context }: Ledger, head: Head, start: number, reach: number): Fault {
  const record = text.subarray(start, endOfLine(text, reach));
  const grammar = grammarFor(head.strict ? "strictTable" : "lenientTable", head.dialect);
  const result = recognize(grammar, record, { meter: context.meter, engine: "adaptive" });
  if (result.ok) throw new Error("a broken record was read");
  const { fault } = result;
  if (fault.code !== "syntax") throw new Abort("too_costly", fault.message, start);
  const bad = { text: shown(text, start, endOfLine(text, start)), record, fault };
  const stripped = context.lineEndsStripped && fault.found !== null;
  return moved([{ ...fault, hint: stripped ? LINE_ENDS_STRIPPED.message : hintForQuotes(bad, head) }], start)[0];
}

/** A row that has the right width only because a quote, in this cell, held nothing together. */
export const quoteInsideCell = (tape: Tape, cell: number, row: number): Fault => ({
  code: "syntax",
  message: "a quote opens in the middle of a cell and closes in a later one",
  offset: tape.text.indexOf(0x22, tape.startOf(cell)),
  row,
  hint: "If a delimiter is missing before the quote, add it. If the quotes are text, put each cell in quotes and double them.",
});

/** With errors=skip, a broken quote costs only its own line. So that line is explained as if it stood alone. */
export function brokenLine(ledger: Ledger, head: Head, start: number, row: number): Fault {
  const fault = { ...brokenQuotes(ledger, head, start, start), row };
  const next = ledger.text[fault.offset];
  if (fault.found !== null || next === undefined) return fault;
  return {
    ...fault,
    message: fault.message.replace("end of input", "the end of the line"),
    found: String.fromCharCode(next),
  };
}
