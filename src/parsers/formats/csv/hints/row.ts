// What is wrong with one row of the wrong width.
import { encode, quote } from "../../../../core/index.ts";
import { CODE_FENCE } from "../../../document/hints.ts";
import { DETECTED } from "../dialect.ts";
import { type Head, tabulate } from "../head.ts";
import { isMissing, type Kind, kindOf, kindOfColumn, looksLikeNames } from "../kinds.ts";

export interface BadRow {
  /** Its start, as it is written. */
  readonly text: string;
  /** Its number among the data rows. The header has none. */
  readonly row: number | undefined;
  readonly width: number;
  readonly afterBlankLine: boolean;
  cells(): string[];
}

interface Rule {
  readonly name: string;
  fits(row: BadRow, head: Head): boolean;
  /** `mark` is the delimiter, in quotes. */
  hint(mark: string): string;
}

/** For each column, the kind of its cells in the good rows, and whether any of them is empty. */
const profileOf = ({ rows, width }: Head): { kind: Kind; optional: boolean }[] =>
  Array.from({ length: width }, (_, column) => ({
    kind: kindOfColumn(rows, column),
    optional: rows.some((cells) => cells[column] === ""),
  }));

/** Whether each cell is of a kind that its column has had. */
function isInPlace(cells: readonly string[], head: Head): boolean {
  const profile = head.once(profileOf);
  return cells.slice(0, head.width).every((cell, column) => {
    const [kind, usual] = [kindOf(cell), profile[column]];
    if (isMissing(cell)) return true;
    return kind === "empty" ? usual.optional : usual.kind === "text" || kind === usual.kind;
  });
}

/** Whether the first records look written by a program that leaves out the empty cells at the end of a row. */
function omitsLastCells(head: Head): boolean {
  const short = head.records.filter(({ cells }) => cells.length > 0 && cells.length < head.width);
  const profile = head.once(profileOf);
  // A number under a column of text, just before a column of numbers, has probably moved left.
  const hasMoved = (cell: string, column: number): boolean =>
    profile[column].kind === "text" &&
    !["text", "empty"].includes(kindOf(cell)) &&
    kindOf(cell) === profile[column + 1].kind;
  return short.length > 1 && short.every(({ cells }) => isInPlace(cells, head) && !cells.some(hasMoved));
}

/** Whether the last column is never empty. Of a column of text, only many rows can show that. */
function needsLastCell(head: Head): boolean {
  const { kind, optional } = head.once(profileOf)[head.width - 1];
  return !optional && (kind !== "text" || head.rows.length >= 20);
}

/** Whether the text before the first space is a number or date, as the first cells of the other rows are. */
function startsLikeRow(text: string, head: Head): boolean {
  const [{ kind }] = head.once(profileOf);
  const words = text.split(" ");
  return kind !== "text" && words.length >= head.width && kindOf(words[0]) === kind;
}

export function isRowInQuotes({ text, width, cells }: BadRow, head: Head): boolean {
  const { dialect } = head;
  if (width !== 1 || dialect.quote === "" || !text.startsWith(dialect.quote)) return false;
  const inner = tabulate(encode(cells()[0].slice(0, text.length)), dialect);
  return inner.length === 1 && inner[0].cells.length === head.width;
}

export const hasQuoteInsideCell = ({ text }: BadRow, { dialect }: Head): boolean =>
  dialect.quote === '"' && text.split(dialect.delimiter).some((part) => /^\s*[^"\s][^"]*"\p{L}[^"]*$/u.test(part));

const RULES: readonly Rule[] = [
  {
    name: "another table",
    fits: ({ row }) => row === undefined,
    hint: () => "Check that this is the right file, and that it has all its columns and no others.",
  },
  {
    name: "blank line",
    fits: ({ text, width }) => width === 1 && text.trim() === "",
    hint: () => "In strict reading a blank line is a row. Remove it, or send strict=false.",
  },
  // The opening fence may have been skipped as a title.
  { name: "code fence", fits: ({ text }) => text.startsWith("```"), hint: () => CODE_FENCE.hint },
  {
    name: "end-of-file mark",
    fits: ({ text }) => text.startsWith("\x1a"),
    hint: () => "This is an invisible Ctrl-Z, with which DOS programs end a file. Remove it.",
  },
  {
    name: "whole row in quotes",
    fits: isRowInQuotes,
    hint: () => "The whole row is in quotes, which makes it one cell. Take those quotes away, and undouble any inside.",
  },
  {
    name: "another delimiter",
    fits: ({ text, width }, head) =>
      width === 1 && (DETECTED.some((sign) => text.split(sign).length === head.width) || startsLikeRow(text, head)),
    hint: (mark) => `This row seems to have another delimiter than the others. Separate its cells with ${mark}.`,
  },
  {
    name: "footnote",
    fits: ({ row = 0, afterBlankLine, text, width }, head) =>
      row > 1 &&
      width === 1 &&
      (afterBlankLine ||
        /^\W*(\*|source|notes?\b|total|sum\b|©)/i.test(text) ||
        (head.width > 2 && /\p{L} \p{L}/u.test(text))),
    hint: (mark) =>
      `This looks like a footnote or a total. Remove it; or, if it is a row, separate its cells with ${mark}.`,
  },
  {
    name: "second table",
    fits: ({ row = 0, afterBlankLine, cells }) => row > 1 && afterBlankLine && looksLikeNames(cells()),
    hint: () =>
      "If a second table begins after the blank line, put it in a file of its own. Otherwise give this row as many cells as the header.",
  },
  {
    name: "stray quote",
    fits: ({ text }, { dialect, width }) => {
      const lines = text.split(/[\r\n]+/);
      return lines.length > 1 && lines.slice(0, 2).every((line) => line.split(dialect.delimiter).length === width);
    },
    hint: () =>
      "A quote on this line is closed only on a later one, though this line and the next are each a full row. Close it on this line, or remove it.",
  },
  {
    name: "last cells left out",
    // Padding a row that has lost a cell in the middle would put the later ones in the wrong columns.
    fits: ({ width, cells }, head) => width < head.width && head.once(omitsLastCells) && isInPlace(cells(), head),
    hint: (mark) =>
      `Add the missing cells where they belong (an empty one is just a ${mark}). If every short row lacks only its last cells, you can send ragged=pad.`,
  },
  {
    name: "short",
    fits: ({ width }, head) => width < head.width,
    hint: (mark) =>
      `A cell or a ${mark} is missing. Add it where it belongs; an empty cell is just a ${mark}. A cell with a line break in it must be in quotes.`,
  },
  {
    name: "quote inside a cell",
    fits: hasQuoteInsideCell,
    hint: (mark) =>
      `A quote opens in the middle of a cell, where it holds nothing together. A ${mark} may be missing before it. If the quotes are text, put the whole cell in quotes and double them.`,
  },
  {
    name: "curly quotes",
    fits: ({ text }, { dialect }) => text.startsWith("“") || text.includes(`${dialect.delimiter}“`),
    hint: () => 'Curly quotes do not hold a cell together. Replace them with straight double quotes (").',
  },
  {
    name: "delimiter at the end",
    // If the last column may be empty, or another cell is, the one too many may be anywhere.
    fits: ({ width, cells }, head) =>
      width === head.width + 1 && cells().indexOf("") === head.width && needsLastCell(head) && isInPlace(cells(), head),
    hint: (mark) => `The row ends with ${mark}, which makes one more, empty cell. Remove it.`,
  },
  {
    name: "long",
    fits: () => true,
    hint: (mark) => `The row has a ${mark} too many, or a cell that holds ${mark} is not in quotes.`,
  },
];

export function aboutRow(row: BadRow, head: Head): string {
  return (RULES.find(({ fits }) => fits(row, head)) as Rule).hint(quote(head.dialect.delimiter));
}
