// Signs, anywhere in a table, that a row which passed is not what it seems.
import type { Position, Tape } from "../../../../core/index.ts";
import type { Warning } from "../../../document/entry.ts";
import { plural } from "../../../document/words.ts";
import { hasNoText, textOf, textsOf } from "../cells.ts";
import type { Head } from "../head.ts";
import { kindOf, kindOfColumn } from "../kinds.ts";
import { cellWithOpenQuote, joinsRows } from "./quotes.ts";

/** A row under suspicion. */
interface Seen {
  readonly tape: Tape;
  readonly record: number;
  /** Where it ends, before its line end. */
  readonly end: number;
  readonly head: Head;
  /** It may be among the head's rows. */
  readonly isEarly: boolean;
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
  readonly shown: "like the header" | "with a sign" | "like a total" | "with a bare quote" | "of several lines";
  fits(row: Seen): boolean;
  /** The warning, once all `rows` have been read, unless the sightings turn out to be ordinary. */
  warn(sightings: Sightings, rows: number, all: Suspicions): string | undefined;
}

export const TOTALS =
  "total totals totale totaal totaux totalt subtotal sub-total sum summe suma summa gesamt gesamtsumme zwischensumme razem celkem toplam итого всего 合计 总计 合計".split(
    " ",
  );
const TOTAL = new RegExp(`^ *(grand )?(${TOTALS.join("|")})(?: *(?:\\(.*\\))?[ :]*$|( ))`, "iu");

const others = ({ count }: Sightings): string =>
  count > 1 ? `, as ${count === 2 ? "does" : "do"} ${plural(count - 1, "later one")}` : "";

/** Those of the first rows in which a number is the sum of three or more above it, each joined into one text. */
function sumsIn({ rows, width }: Head): Set<string> {
  const columns = Array.from({ length: width }, () => ({ sum: 0, terms: 0 }));
  const found = new Set<string>();
  for (const cells of rows) {
    let isSum = false;
    for (const [index, column] of columns.entries()) {
      const amount = Number(cells[index].replace(",", "."));
      isSum ||= column.terms > 2 && Math.abs(column.sum - amount) < 1e-9 * Math.abs(amount);
      column.sum += amount;
      if (amount !== 0) column.terms++;
    }
    if (isSum) found.add(cells.join());
  }
  return found;
}

/** A label such as Total, and numbers. Gives whether any other cell is empty. */
function totalIn({ tape, record, head, isEarly }: Seen): { hasGaps: boolean } | undefined {
  const label = tape.childrenOf(record).find((cell) => !hasNoText(tape, cell));
  const found = label === undefined ? null : TOTAL.exec(textOf(tape, label).slice(0, 40));
  if (!found) return undefined;
  const cells = textsOf(tape, record);
  const rest = cells.filter((cell) => kindOf(cell) !== "empty").slice(1);
  // "Total Recall" is a film, and Total a firm.
  const isPlain = !found[3] && rest.length > 0 && rest.every((cell) => kindOf(cell) === "number");
  return isPlain || (isEarly && head.once(sumsIn).has(cells.join()))
    ? { hasGaps: rest.length + 1 < cells.length }
    : undefined;
}

/** Whether the rows that do not start with a sign start with a number, a date or the like. */
function startsWithValue({ rows }: Head): boolean {
  const others = rows.filter(([first]) => !/^(#|\/\/|--)/.test(first));
  return !["text", "empty"].includes(kindOfColumn(others, 0));
}

function isComment({ text, tape, record, head }: Seen): boolean {
  const line = text();
  // Colours, ranks and tags begin with a hash too.
  if (/^(#(#|$| (?!of ))|\/\/ |-- \p{L})/u.test(line) || tape.countChildren(record) < head.width) return true;
  return /^(#|\/\/|--)\p{L}+ /u.test(line) && head.once(startsWithValue);
}

const totalsRow = (sightings: Sightings): string =>
  `This row looks like a total of those above it${others(sightings)}, and was read as data: ${sightings.text}. Remove it if it is one.`;

/** A true row that starts with a hash. It is only counted. */
const SIGNED_ROW: Doubt = {
  code: "row_looks_like_comment",
  shown: "with a sign",
  fits: (row) => row.tape.text[row.tape.startOf(row.record)] === 0x23 && !isComment(row),
  warn: () => undefined,
};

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
    shown: "with a sign",
    fits: isComment,
    warn(sightings, rows, all) {
      if (sightings.count === rows) return undefined;
      // The option would take every row that starts with the sign.
      const isSafe = sightings.text[1] === "#" && !all[DOUBTS.indexOf(SIGNED_ROW)];
      const cure = isSafe ? "Send comment=%23 to pass over such lines." : "Remove it if it is one.";
      return `This line looks like a comment${others(sightings)}, and was read as a row: ${sightings.text}. ${cure}`;
    },
  },
  SIGNED_ROW,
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
    fits: ({ tape, record, end, head }) => joinsRows(tape, record, end, head.dialect),
    warn: () =>
      "Quotes join several lines into this row, though the first and the last are each a full row by itself. Remove the two quotes if they are strays, or send quote=none if all the table's quotes are only text.",
  },
];

/** For each doubt, by its index. Plain data. */
export type Suspicions = (Sightings | undefined)[];

export const noSuspicions = (): Suspicions => [];

export function doubtRows(suspicions: Suspicions, rows: number): Warning[] {
  const warnings: Warning[] = [];
  for (const [index, sightings] of suspicions.entries()) {
    const { code, warn } = DOUBTS[index];
    const message = sightings && warn(sightings, rows, suspicions);
    if (message && warnings.at(-1)?.code !== code) warnings.push({ code, message, ...sightings.place });
  }
  return warnings;
}
