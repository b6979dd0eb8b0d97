// Spreadsheets save lines of bare delimiters under a table. Such a line is a row only if a filled one follows it.
import type { Position } from "../../../core/index.ts";
import type { Ledger } from "../../records/ledger.ts";
import { isLineEnd, MAX_HELD_BYTES, nextLine } from "../../records/windows.ts";
import { SPACE, TAB } from "./cells.ts";
import type { Dialect } from "./dialect.ts";

/** How many rows are of some kind, and where the first is. */
export interface Count {
  rows: number;
  readonly place: Position;
}

/** How far the lines up to `end` are known to be rows. A run of empty ones that is too long to hold back is kept. */
export function endOfRows(
  { text, at }: Ledger,
  end: number,
  dialect: Dialect,
  state: { inEmptyRun?: boolean },
): number {
  const delimiter = dialect.delimiter.charCodeAt(0);
  let filled = end - 1;
  for (; filled >= at; filled--) {
    const byte = text[filled];
    if (byte !== delimiter && byte !== SPACE && byte !== TAB && !isLineEnd(byte)) break;
  }
  const empty = filled < at ? at : nextLine(text, filled);
  state.inEmptyRun = end - empty > MAX_HELD_BYTES || (filled < at && state.inEmptyRun);
  return state.inEmptyRun ? end : empty;
}

/** Passes over the empty lines that end the document, and counts those that have a delimiter. */
export function dropRest(ledger: Ledger, dialect: Dialect): Count | undefined {
  const { text, at: first } = ledger;
  const delimiter = dialect.delimiter.charCodeAt(0);
  let rows = 0;
  for (let at = first; at < text.length && delimiter !== SPACE; at++) {
    if (text[at] !== delimiter) continue;
    rows++;
    at = nextLine(text, at) - 1;
  }
  ledger.at = text.length;
  return rows > 0 ? { rows, place: ledger.places.of(first) } : undefined;
}
