// Signs, anywhere in a table, that a row which passed is not what it seems.
import type { Position, Tape } from "../../../../core/index.ts";
import type { Warning } from "../../../document/entry.ts";
import { plural } from "../../../document/words.ts";
import { hasNoText, textOf, textsOf } from "../cells.ts";
import type { Dialect } from "../dialect.ts";
import type { Head } from "../head.ts";
import { kindOf } from "../kinds.ts";

/** A row under suspicion. */
interface Seen {
  readonly tape: Tape;
  readonly record: number;
  readonly head: Head;
  /** The row as it is written. */
  text(): string;
}

/** How many rows fit a doubt, the number of the last, and the place and text of the first. */
export interface Sightings {
  count: number;
  lastRow: number;
  readonly place: Position;
  readonly text: string;
}

export interface Doubt {
  readonly code: string;
  /** Which rows it is shown. Looking at every row would cost more than parsing it. */
  readonly shown: "like the header" | "with a hash" | "like a total" | "with a bare quote" | "of several lines";
  fits(row: Seen): boolean;
  /** The warning, once all `rows` have been read, unless the sightings turn out to be ordinary. */
  warn(sightings: Sightings, rows: number): string | undefined;
}

export const TOTALS =
  "total totals totale totaal totaux totalt subtotal sub-total sum summe suma summa gesamt итого 合计 合計".split(" ");
const TOTAL = new RegExp(`^ *(grand )?(${TOTALS.join("|")}) *:? *$`, "iu");

const others = ({ count }: Sightings): string =>
  count > 1 ? `, as ${count === 2 ? "does" : "do"} ${plural(count - 1, "later one")}` : "";

/** A label such as Total, and numbers. Gives whether any other cell is empty. */
function totalIn({ tape, record }: Seen): { hasGaps: boolean } | undefined {
  const label = tape.childrenOf(record).find((cell) => !hasNoText(tape, cell));
  if (label === undefined || !TOTAL.test(textOf(tape, label).slice(0, 40))) return undefined;
  const cells = textsOf(tape, record);
  const rest = cells.filter((cell) => kindOf(cell) !== "empty").slice(1);
  if (rest.length === 0 || rest.some((cell) => kindOf(cell) !== "number")) return undefined;
  return { hasGaps: rest.length + 1 < cells.length };
}

const totalsRow = (sightings: Sightings): string =>
  `This row looks like a total of those above it${others(sightings)}, and was read as data: ${sightings.text}. Remove it if it is one.`;

export const DOUBTS: readonly Doubt[] = [
  {
    code: "header_repeated",
    shown: "like the header",
    fits: () => true,
    warn: (sightings) =>
      `This row repeats the header${others(sightings)}, and was read as data. If files were joined, remove all but the first header.`,
  },
  {
    code: "row_looks_like_comment",
    shown: "with a hash",
    // Colours, ranks and tags begin with a hash too.
    fits: ({ text, tape, record, head }) => /^#(#|$| (?!of ))/.test(text()) || tape.countChildren(record) < head.width,
    warn: (sightings, rows) =>
      sightings.count < rows
        ? `This line looks like a comment${others(sightings)}, and was read as a row: ${sightings.text}. Send comment=%23 to pass over such lines.`
        : undefined,
  },
  {
    code: "row_looks_like_total",
    shown: "like a total",
    fits: (row) => totalIn(row) !== undefined,
    // In statistics, Total is one more category.
    warn: (sightings, rows) =>
      sightings.count === 1 && sightings.lastRow === rows && rows > 2 ? totalsRow(sightings) : undefined,
  },
  {
    code: "row_looks_like_total",
    shown: "like a total",
    fits: (row) => totalIn(row)?.hasGaps === true,
    warn: (sightings) => (sightings.lastRow > 1 ? totalsRow(sightings) : undefined),
  },
  {
    code: "quote_inside_cell",
    shown: "with a bare quote",
    fits: ({ tape, record, head }) => cellWithOpenQuote(tape, record, head.dialect) >= 0,
    warn: (sightings) =>
      `A quote opens in the middle of a cell and closes in a later one, so it held nothing together: ${sightings.text}. If a delimiter is missing before the quote, add it.`,
  },
  {
    code: "rows_joined_by_quotes",
    shown: "of several lines",
    fits: ({ text, head }) =>
      text()
        .split(/[\r\n]+/)
        .every((line) => line.split(head.dialect.delimiter).length === head.width),
    warn: () =>
      "Quotes join several lines into this row, though each of them is a full row by itself. Send quote=none if the quotes are only text.",
  },
];

const LETTERS = /^\p{L}{2}/u;

/** An unquoted cell in whose middle a quote opens that a later one closes, or -1. A delimiter was lost before that quote. */
export function cellWithOpenQuote(tape: Tape, record: number, { quote: mark }: Dialect): number {
  let opener = -1;
  // Apostrophes are everywhere.
  if (mark !== '"') return -1;
  for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell)) {
    const text = tape.kindOf(cell) === "text" ? textOf(tape, cell).trimEnd() : "";
    if (text.split(mark).length % 2 === 1) continue;
    const at = text.lastIndexOf(mark);
    // After a digit, a quote is inches, unless a word follows at once. Seconds of arc have one letter after them.
    if (/\d/.test(text[at - 1]) && !LETTERS.test(text.slice(at + 1, at + 3))) continue;
    if (at === text.length - 1 && opener >= 0) return opener;
    if (at < text.length - 1 && opener < 0) opener = cell;
  }
  return -1;
}

/** For each doubt, by its index. Plain data. */
export type Suspicions = (Sightings | undefined)[];

export const noSuspicions = (): Suspicions => [];

export function doubtRows(suspicions: Suspicions, rows: number): Warning[] {
  const warnings: Warning[] = [];
  for (const [index, sightings] of suspicions.entries()) {
    const { code, warn } = DOUBTS[index];
    const message = sightings && warn(sightings, rows);
    if (message && warnings.at(-1)?.code !== code) warnings.push({ code, message, ...sightings.place });
  }
  return warnings;
}
