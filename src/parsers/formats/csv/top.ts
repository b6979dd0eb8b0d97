import { ROOT, type Tape } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { plural } from "../../document/words.ts";
import type { Ledger } from "../../records/ledger.ts";
import { endOfLines, nextLine, nextSize, recordTooLarge } from "../../records/windows.ts";
import { isBlank, isComment, offsetOf, textsOf } from "./cells.ts";
import type { Head } from "./head.ts";
import type { Layout } from "./layout.ts";
import { MAX_COLUMNS } from "./options.ts";
import { Scanner } from "./scanner.ts";

/** The first record of a table. One that is too wide has no cells. */
export interface Top {
  readonly start: number;
  readonly end: number;
  readonly width: number;
  readonly cells: string[];
  readonly offsets: number[];
}

export interface BrokenTop {
  readonly start: number;
  readonly brokenAt: number;
}

/** It gives nothing if the ledger's text holds no whole record. */
export function readTop(ledger: Ledger, { dialect, start }: Layout, strict: boolean): Top | BrokenTop | undefined {
  const { text, last, maxRecordBytes, context } = ledger;
  const scanner = new Scanner({ text, base: 0, last, maxRecordBytes, meter: context.meter }, dialect, strict);
  const end = endOfLines(text, start, last);
  for (let at = start, size = 1; at < end; size = nextSize(at - start, ledger.windowBytes)) {
    const found = scanner.scan(at, end, size);
    if (found.kind === "cut short") return undefined;
    if (found.kind === "broken") return { start: at, brokenAt: found.at };
    if (found.kind === "too wide")
      return { start: at, end: nextLine(text, found.end), width: found.width, cells: [], offsets: [] };
    if (found.kind !== "records")
      throw recordTooLarge(ledger.places.lineOf(at), maxRecordBytes, found.kind === "long quote");
    try {
      const top = firstOn(found.tape, at, found.end, strict);
      if (top) return top;
    } finally {
      found.tape.release();
    }
    at = found.end;
  }
  return undefined;
}

function firstOn(tape: Tape, base: number, end: number, strict: boolean): Top | undefined {
  const record = tape.childrenOf(ROOT).find((one) => !isComment(tape, one) && (strict || !isBlank(tape, one)));
  if (record === undefined) return undefined;
  const [width, next] = [tape.countChildren(record), tape.after(record)];
  return {
    start: base + tape.startOf(record),
    end: next < tape.after(ROOT) ? base + tape.startOf(next) : end,
    width,
    cells: width > MAX_COLUMNS ? [] : textsOf(tape, record),
    offsets: width > MAX_COLUMNS ? [] : tape.childrenOf(record).map((cell) => base + offsetOf(tape, cell)),
  };
}

/** Rows outvote a header only if there are this many, of this width. In a small table, either may be at fault. */
const [LEAST_ROWS, LEAST_WIDTH] = [10, 4];

/**
 * With errors=skip, one slip in the header should not cost every row. If the rows in `head` show that there is one,
 * this gives the warning, and the names if they can still be told.
 */
export function mendHeader(
  top: Top | BrokenTop,
  head: Head,
  pads: boolean,
): { names?: string[]; note: Note } | undefined {
  const { width, dialect } = head;
  if (width < LEAST_WIDTH || width > MAX_COLUMNS || ("width" in top && Math.abs(top.width - width) !== 1))
    return undefined;
  const { rows, records } = head;
  if (rows.length < LEAST_ROWS || rows.length < 0.9 * (records.length - 1)) return undefined;
  const mended = (names: string[], what: string): { names: string[]; note: Note } => ({
    names,
    note: { code: "header_damaged", message: `The header ${what}. Check the column names.` },
  });

  if ("brokenAt" in top) {
    const names = head.lineAt(0).replaceAll(dialect.quote, "").split(dialect.delimiter);
    if (names.length === width) return mended(names, "has a broken quote, and was read without its quotes");
  } else {
    if ((pads && top.width > width) || records.slice(1).some(({ cells }) => cells.length === top.width))
      return undefined;
    const names = top.cells.filter((name) => name !== "");
    if (names.length === width) return mended(names, "has one field more than the rows, so its empty name was dropped");
  }
  const message = `The header does not fit the rows, which have ${plural(width, "field")}. It is listed as a reject, and the columns are numbered.`;
  return { note: { code: "header_damaged", message } };
}
