// Signs, in the first records, that a table was read without error but not as it was meant.
import { quote, recognize } from "../../../../core/index.ts";
import type { Note } from "../../../document/entry.ts";
import { endOfLine } from "../../../records/windows.ts";
import { passedThrough } from "../../json/grammar.ts";
import { asQuery, DETECTED } from "../dialect.ts";
import { type Head, tabulate } from "../head.ts";
import { isMissing, kindOf, kindOfColumn } from "../kinds.ts";
import type { Top } from "../top.ts";

interface Doubt {
  readonly code: string;
  /** A declared table finds this out for itself. */
  readonly undeclaredOnly?: true;
  /** The warning, if it applies. Reading `head.records` is slow, so each rule first looks for a cheap sign. */
  find(head: Head, first: readonly string[]): string | undefined;
}

const DOUBTS: readonly Doubt[] = [
  {
    code: "header_looks_like_comment",
    // Windows PowerShell begins an export with #TYPE.
    find: ({ header }, [name = ""]) =>
      header && /^#(TYPE)? /.test(name)
        ? "The header begins like a comment, but is as wide as the table. Send skip= with the number of lines above the header if it is one."
        : undefined,
  },
  {
    code: "looks_like_json",
    find: (head, first) => (/^\s*[[{]/.test(first[0] ?? head.lineAt(0)) ? jsonIn(head.text) : undefined),
  },
  {
    code: "one_column",
    find: (head) =>
      head.width === 1 ? (rowsInQuotes(head) ?? otherDelimiter(head) ?? foreignDelimiter(head)) : undefined,
  },
  {
    code: "single_quotes",
    find: (head) =>
      head.dialect.quote === '"' && opensCellWithApostrophe(head) && hasSingleQuotedCells(head)
        ? `Cells seem to be in single quotes, which were kept as text. Send quote=single${hasSpacedQuotes(head) ? "&trim=true" : ""} to read them as quotes.`
        : undefined,
  },
  {
    code: "header_looks_like_data",
    undeclaredOnly: true,
    find: (head, first) =>
      head.header && first.some((cell) => !["text", "empty"].includes(kindOf(cell))) && isData(first, head.rows)
        ? "The first row looks like data, but was taken for the column names. Send header=false if it is data."
        : undefined,
  },
];

export function doubtHead(head: Head, { cells, start }: Top, declared: boolean): Note[] {
  const notes: Note[] = [];
  for (const { code, undeclaredOnly, find } of DOUBTS) {
    const message = declared && undeclaredOnly ? undefined : find(head, cells);
    if (message) notes.push({ code, message, offset: start });
  }
  return notes;
}

function jsonIn(text: Uint8Array): string | undefined {
  if (isJson(text.subarray(0, endOfLine(text, 0))))
    return "This looks like JSON Lines, not CSV. Send it to the json grammar instead, in the dialect lines.";
  return isJson(text) ? "This looks like JSON, not CSV. Send it to the json grammar instead." : undefined;
}

function isJson(line: Uint8Array): boolean {
  const result = recognize(passedThrough.strict, line, { engine: "adaptive" });
  if (result.ok) result.tape.release();
  return result.ok;
}

function rowsInQuotes(head: Head): string | undefined {
  const { text, dialect } = head;
  if (text[0] !== dialect.quote.charCodeAt(0)) return undefined;
  const inner = Buffer.from(head.records.map(({ cells }) => cells.join("")).join("\n"));
  const delimiter = DETECTED.find(
    (sign) => inner.includes(sign) && isTable(tabulate(inner, { ...dialect, delimiter: sign })),
  );
  return (
    delimiter &&
    `Each row is one cell in quotes, with ${quote(delimiter)} inside. If those are the columns, the file was saved as CSV twice: remove the quotes around the rows, and undouble those inside.`
  );
}

/** Signs that separate cells in some exports. Those that are common inside codes and names, such as - and /, are not here. */
const OTHER_DELIMITERS = [...DETECTED, ..."\x01\x1f^~:!#&* "];

function otherDelimiter(head: Head): string | undefined {
  const top = head.lineAt(0);
  for (const delimiter of OTHER_DELIMITERS) {
    if (!top.includes(delimiter) || delimiter === head.dialect.comment) continue;
    // Spaces may line the columns up.
    const aligned = delimiter === " " && head.dialect.spaces !== "all" && !isTable(head.readWith({ delimiter }));
    const records = head.readWith(aligned ? { delimiter, spaces: "all" } : { delimiter });
    if (!isTable(records) || !isMoreThanWords(records, delimiter, head.header)) continue;
    const cure = `${asQuery("delimiter", delimiter)}${aligned ? "&trim=true" : ""}`;
    return `The table has one column, but ${quote(delimiter)} divides every row into ${records[0].cells.length} cells. Send ${cure} if those are the columns.`;
  }
  return undefined;
}

/** Signs that separate cells in some exports, but are not ASCII, so that no option names them. */
function foreignDelimiter(head: Head): string | undefined {
  const top = head.lineAt(0);
  const divides = (sign: string): boolean =>
    isTable(head.records.map((record) => ({ ...record, cells: record.cells.join("").split(sign) })));
  const sign = [..."¦§¤¬þ·│，；｜،؛"].find((one) => top.includes(one) && divides(one));
  return (
    sign &&
    `The table has one column, but ${quote(sign)} divides every row evenly. If those are the columns, save the file with commas, semicolons or tabs between its cells.`
  );
}

type Records = Head["records"];

function isTable(records: Records): boolean {
  const width = records[0]?.cells.length;
  const fitting = records.filter(({ cells }) => cells.length === width).length;
  return records.length > 1 && width > 1 && fitting >= 0.9 * records.length;
}

/** Names such as "Ann Lee" split evenly on spaces too, and times and addresses on colons. */
function isMoreThanWords(records: Records, delimiter: string, header: boolean): boolean {
  const [top, ...rows] = records.map(({ cells }) => cells);
  if (delimiter === ":")
    return top.length > 3 || (header && top.every((name) => /^[\p{L}\w ]+$/u.test(name) && kindOf(name) === "text"));
  if (delimiter !== " ") return true;
  // "Street address" is one name.
  if (top.length === 2 && /^\p{Lu}\p{Ll}+ \p{Ll}/u.test(top.join(" "))) return false;
  const hasNumbers = top.some((_, column) => kindOfColumn(rows, column) === "number");
  return hasNumbers || records.some(({ hasQuotes }) => hasQuotes) || (top.length > 2 && rows.length > 1);
}

const APOSTROPHE = 0x27;

function opensCellWithApostrophe({ text, dialect }: Head): boolean {
  const bytes = Buffer.from(text.buffer, text.byteOffset, text.length);
  for (let at = bytes.indexOf(APOSTROPHE); at >= 0; at = bytes.indexOf(APOSTROPHE, at + 1)) {
    const before = bytes[at - 1] === 0x20 && dialect.delimiter !== " " ? at - 2 : at - 1;
    if (before < 0 || `\r\n${dialect.delimiter}`.includes(String.fromCharCode(bytes[before]))) return true;
  }
  return false;
}

const hasSpacedQuotes = ({ rows }: Head): boolean => rows.some((cells) => cells.some((cell) => /^ +'/.test(cell)));

/** Whether single quotes pair up throughout, and hold the header, most of a column or a cell with a delimiter in it. */
function hasSingleQuotedCells(head: Head): boolean {
  const single = head.readWith({ quote: "'" });
  if (single.filter(({ cells }) => cells.length === 0).length > 0.1 * single.length) return false;
  const isWrapped = (cell: string): boolean => /^ *'.*'$/s.test(cell);
  const { rows, records } = head;
  const [{ cells: top }] = records;
  const wrapsColumn = (column: number): boolean => {
    const filled = rows.map((cells) => cells[column]).filter((cell) => cell !== "" && !isMissing(cell));
    const wrapped = filled.filter(isWrapped).length;
    // Some programs quote only the cells that have a space.
    return (
      2 * wrapped > filled.length || (wrapped > 1 && filled.every((cell) => isWrapped(cell) === cell.includes(" ")))
    );
  };
  const widths = new Map(records.map(({ start, cells, hasQuotes }) => [start, hasQuotes ? 0 : cells.length]));
  const joinsCells = single.some(({ start, cells }) => cells.length > 0 && cells.length < (widths.get(start) ?? 0));
  return top.every(isWrapped) || top.some((_, column) => wrapsColumn(column)) || joinsCells;
}

const isYear = (cell: string): boolean => /^ *(19|20)\d\d *$/.test(cell);

/** Whether the first row has numbers, dates and addresses just where the others do, and they do not look like labels. */
function isData(first: readonly string[], rows: readonly string[][]): boolean {
  let alike = 0;
  for (const [column, cell] of first.entries()) {
    const kind = kindOfColumn(rows, column);
    if (kind === "text" || kind === "empty" || kindOf(cell) === "empty" || isMissing(cell)) continue;
    // Years head columns of other numbers.
    if (kindOf(cell) !== kind || (isYear(cell) && !rows.every((cells) => isYear(cells[column])))) return false;
    alike++;
  }
  // Measurements can rise from left to right too, and then they do so in every row.
  const isMeasured = first.some((cell) => /\d\.\d*[1-46-9]$/.test(cell)) && rows.every(isScale);
  return alike > 0 && (isMeasured || !isScale(first));
}

/** Columns that are numbered, or that stand for rising steps to the right of a label. */
function isScale(first: readonly string[]): boolean {
  const steps = first.filter((cell) => kindOf(cell) === "number").map(Number);
  const labelled = kindOf(first[0]) !== "number";
  const counts = steps.length > 1 && steps.every((step, index) => step === steps[0] + index);
  const rises = steps.length > 2 && steps.every((step, index) => index === 0 || step > steps[index - 1]);
  return labelled ? (counts && steps[0] <= 1) || rises : counts && steps[0] === 0;
}
