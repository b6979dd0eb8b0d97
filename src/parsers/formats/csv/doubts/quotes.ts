// Quotes that a row is valid with, but which did not do what its writer meant.
import { decode, type Tape } from "../../../../core/index.ts";
import { isLineEnd, startOfLine } from "../../../records/windows.ts";
import { isQuoted, offsetOf, textOf, textsOf } from "../cells.ts";
import type { Dialect } from "../dialect.ts";
import { type Kind, kindOf } from "../kinds.ts";

/** After a digit, a quote is inches, unless a word or a number follows at once. Seconds of arc have one letter. */
const OPENS = /(?:\D"(?!$)|\d"(?:\p{L}{2}|\d))[^"]*$/u;
/** At the end of a cell, or of a word in it. */
const CLOSES = /"$|^[^"]*[^"\s]"[\s.!?)]/;

/** An unquoted cell in whose middle a quote opens that a later one closes, or -1. A delimiter was lost before that quote. */
export function cellWithOpenQuote(tape: Tape, record: number, { quote: mark }: Dialect): number {
  let opener = -1;
  // Apostrophes are everywhere.
  if (mark !== '"') return -1;
  for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell)) {
    const text = tape.kindOf(cell) === "text" ? textOf(tape, cell).trimEnd() : "";
    if (text.split(mark).length % 2 === 1) continue;
    if (opener >= 0 && CLOSES.test(text)) return opener;
    const at = text.lastIndexOf(mark);
    if (opener < 0 && OPENS.test(text.slice(Math.max(at - 1, 0), at + 3))) opener = cell;
  }
  return -1;
}

/** How much of each end of a cell is looked at. */
const END_BYTES = 4096;

/**
 * Whether a quoted cell of this record begins with the rest of one row, and ends with the start of another. Two stray
 * quotes in one column give such a cell, and leave the record as wide as the table.
 */
export function joinsRows(tape: Tape, record: number, recordEnd: number, { delimiter, quote }: Dialect): boolean {
  const cells = tape.childrenOf(record);
  let kindsOfCells: Kind[] | undefined;
  return cells.some((cell, column) => {
    if (!isQuoted(tape, cell)) return false;
    const end = column + 1 < cells.length ? offsetOf(tape, cells[column + 1]) : recordEnd;
    const written = tape.text.subarray(tape.startOf(cell), end);
    const content = written.subarray(0, written.lastIndexOf(quote.charCodeAt(0)));
    const firstEnd = content.findIndex(isLineEnd);
    if (firstEnd < 0 || firstEnd > END_BYTES) return false;
    const rest = decode(content, 0, firstEnd).split(delimiter).slice(1);
    if (rest.length !== cells.length - column - 1) return false;
    const lastStart = startOfLine(content, content.length);
    if (content.length - lastStart > END_BYTES) return false;
    const start = decode(content, lastStart).split(delimiter).slice(0, -1);
    if (start.length !== column) return false;
    if (delimiter === "\t" || delimiter === "|") return true;

    // Prose and addresses have commas and spaces too, so there the pieces must be like the row's own cells.
    kindsOfCells ??= textsOf(tape, record).map(kindOf);
    const own = kindsOfCells.toSpliced(column, 1);
    const pieces = [...start, ...rest];
    const kinds = pieces.map(kindOf);
    if (kinds.some((kind, index) => kind !== own[index] && kind !== "empty" && own[index] !== "empty")) return false;
    const isTyped = kinds.some((kind, index) => kind === own[index] && kind !== "text" && kind !== "empty");
    return isTyped || (delimiter !== " " && pieces.length > 1 && pieces.every((piece) => /^\S/.test(piece)));
  });
}
