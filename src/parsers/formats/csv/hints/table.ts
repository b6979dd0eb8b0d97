// Causes that lie in the table as a whole, and not in the row that was refused.
import { decode, quote } from "../../../../core/index.ts";
import { plural } from "../../../document/words.ts";
import { asQuery, DETECTED } from "../dialect.ts";
import type { Head, HeadRecord } from "../head.ts";
import { kindOfColumn, looksLikeNames } from "../kinds.ts";
import { countBad } from "./dialects.ts";
import { type BadRow, hasQuoteInsideCell, isRowInQuotes } from "./row.ts";

const OTHER_FORMATS: readonly [beginning: RegExp, hint: string][] = [
  [/^```/, "The table is inside a Markdown code fence, as copied from a chat. Remove the lines of ``` around it."],
  [
    /^<(!doctype|html|table|\?xml)/i,
    "This looks like HTML or XML, not CSV. Open it in a spreadsheet, and save it as CSV.",
  ],
  [/^(\[\s*)?\{\s*"|^\[\s*\[/, "This looks like JSON or JSON Lines, not CSV."],
];

export function notCsv({ text }: Head): string | undefined {
  const beginning = decode(text, 0, 40).trimStart();
  return OTHER_FORMATS.find(([pattern]) => pattern.test(beginning))?.[1];
}

/** Another delimiter that divides the first records more evenly. */
export function otherDelimiter(head: Head): string | undefined {
  const top = head.lineAt(head.records[0]?.start ?? 0);
  const { delimiter: current, comment } = head.dialect;
  // Spaces and the rarer signs are common inside cells, so they need a first line that suggests them.
  const isSingle = (head.records[0]?.cells.length ?? 0) <= 1 || top.includes(' "');
  let best = { delimiter: current, bad: countBad(head.records) };
  for (const delimiter of isSingle ? [...DETECTED, ..." \x01\x1f^~:"] : DETECTED) {
    if (delimiter === current || delimiter === comment || !top.includes(delimiter)) continue;
    const records = head.readWith({ delimiter });
    const bad = countBad(records);
    if (
      records.length > 1 &&
      records[0].cells.length > 1 &&
      bad < best.bad &&
      10 * bad <= records.length &&
      !onlySplitsWords(head, delimiter, records)
    )
      best = { delimiter, bad };
  }
  if (best.delimiter === current) return undefined;
  return `The cells seem to be separated by ${quote(best.delimiter)}. Send ${asQuery("delimiter", best.delimiter)}.`;
}

/** Spaces split "Full name" and "Lee, Ann" evenly too. */
const onlySplitsWords = ({ dialect }: Head, delimiter: string, records: readonly HeadRecord[]): boolean =>
  delimiter === " " && records.some(({ cells }) => cells.some((cell) => cell.endsWith(dialect.delimiter)));

const filledIn = ({ cells }: HeadRecord): number => cells.filter((cell) => cell.trim() !== "").length;

/** Where a run of records begins that reaches the end of the head, nearly all of one width which is not the first's. */
function findLowerTable({ records }: Head): { index: number; width: number } | undefined {
  const counts = new Map<number, number>();
  for (const { cells } of records.slice(Math.floor(records.length / 2)))
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0];
  const last = records.at(-1)?.cells.length ?? 0;
  for (const wanted of [width, last]) {
    const index = records.findIndex(({ cells }) => cells.length === wanted);
    if (wanted > 0 && index > 0 && 10 * countBad(records.slice(index)) <= records.length - index)
      return { index, width: wanted };
  }
  return undefined;
}

interface Top {
  /** The width of the rows that it explains. */
  readonly width: number;
  readonly hint: string;
}

function judgeTop(head: Head): Top | undefined {
  const lower = findLowerTable(head);
  if (!lower) return undefined;
  const { index, width } = lower;
  const above = head.records.slice(0, index);
  const below = head.records.slice(index);
  const hint =
    singleColumn(head, above, below) ??
    title(head, above, below) ??
    (index === 1 && head.header ? header(head, above[0], below) : undefined);
  return hint === undefined ? undefined : { width, hint };
}

/** A spreadsheet that separates with semicolons leaves the commas in a single column unquoted. */
function singleColumn(head: Head, [top, second]: HeadRecord[], below: HeadRecord[]): string | undefined {
  const isOneValue = ({ start }: HeadRecord): boolean =>
    /^[-+]?[\d. ]+,\d+( ?\S)?$|^[^,]+(, [^,]+)+$/.test(head.lineAt(start).slice(0, 200));
  if (second || top.cells.length !== 1 || head.dialect.delimiter !== "," || !below.every(isOneValue)) return undefined;
  const unused = DETECTED.find((sign) => !head.text.includes(sign.charCodeAt(0)));
  return (
    unused &&
    `If the first line names the file's only column, whose cells hold commas, send ${asQuery("delimiter", unused)}.`
  );
}

/** Names over a column of numbers or dates, which notes such as "Owner, Ann" do not have. */
function isTable(records: HeadRecord[]): boolean {
  const [names, ...rows] = records.map(({ cells }) => cells);
  const isTyped = (column: number): boolean => ["number", "date"].includes(kindOfColumn(rows, column));
  return rows.length > 2 && looksLikeNames(names) && names.some((_, column) => isTyped(column));
}

function title(head: Head, above: HeadRecord[], below: HeadRecord[]): string | undefined {
  const [{ cells, start }] = below;
  const isNote = (record: HeadRecord): boolean => filledIn(record) <= 2 || head.text[record.start] === 0x23;
  // One line that is nearly as wide as the table is its header.
  const mayBeHeader = above.length === 1 && filledIn(above[0]) > 1 && above[0].cells.length + 1 >= cells.length;
  const isSetApart = /(\n\r?\n|\r\r)$/.test(decode(head.text, Math.max(start - 3, 0), start));
  const isWider = above.every((record) => filledIn(record) < cells.length);
  if (below.length < 2 || !above.every(isNote) || !isWider || (mayBeHeader && !isSetApart)) return undefined;
  if (head.header && !looksLikeNames(cells) && !isSetApart) return undefined;
  if (isTable(above)) return undefined;
  const skip = head.skipTo(start);
  return `The table seems to start at line ${skip + 1}. If what is above it is a title or notes, send skip=${skip}.`;
}

function header({ dialect }: Head, top: HeadRecord, below: HeadRecord[]): string {
  const [has, wanted] = [top.cells.length, below[0].cells.length];
  const mark = quote(dialect.delimiter);
  const fault = `The header has ${plural(has, "field")}, but ${below.length > 1 ? "the rows have" : "the row has"} ${wanted}.`;
  if (has + 1 === wanted && below.length > 1 && below.every(({ cells }) => cells.at(-1) === ""))
    return `${fault} Every row ends with ${mark}. Add one to the header too: between two names if they have run together, or else at its end.`;
  const orRow = below.length > 1 ? "" : ", or mend the row";
  if (has < wanted) return `${fault} Add the missing column names to the header${orRow}.`;
  if (below.length > 1 || top.cells.includes(""))
    return `${fault} Remove the extra column names from the header${orRow}.`;
  return `${fault} If the row only lacks its last cells, send ragged=pad.`;
}

/** The hint for a row that is refused because the line taken for the header is not one, or is itself wrong. */
export function aboutTop(row: BadRow, head: Head): string | undefined {
  if (isRowInQuotes(row, head) || (row.width > head.width && hasQuoteInsideCell(row, head))) return undefined;
  const top = head.once(judgeTop);
  return top && (row.row === undefined ? top.width === head.width : top.width === row.width) ? top.hint : undefined;
}
