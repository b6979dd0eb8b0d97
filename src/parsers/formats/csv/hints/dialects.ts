// Options that may turn a bad record into a good one.
import { encode } from "../../../../core/index.ts";
import { asQuery, type Dialect, hasClash } from "../dialect.ts";
import { type Head, type HeadRecord, tabulate } from "../head.ts";

interface Cure {
  readonly change: Partial<Dialect>;
  /** A cheap sign, in the bad record or the table, without which the change is not tried. */
  suggested(text: string, head: Head): boolean;
  readonly hint: string;
}

const startsCell = (text: string, { dialect }: Head, start: string): boolean =>
  text.startsWith(start) || text.includes(dialect.delimiter + start);

/** Whether quotes seem not to be this table's way of holding a cell together. */
function hardlyQuotes({ records, width, dialect }: Head): boolean {
  const good = records.filter(({ cells }) => cells.length === width);
  const quoted = good.filter(({ hasQuotes }) => hasQuotes).length;
  // Between commas, one stray quote is likelier to be damage than text.
  if (dialect.delimiter === "," || dialect.delimiter === ";")
    return quoted === 0 && records.filter(({ cells }) => cells.length === 0).length > 1;
  return 10 * quoted <= good.length;
}

/** The signs that a row may begin with. Were one of them the comment sign, rows would be lost. */
function startsOfRows({ records, width, text, dialect }: Head): Set<string> {
  const good = records.filter(({ cells }) => cells.length === width);
  return new Set([dialect.delimiter, ...good.map(({ start }) => String.fromCharCode(text[start]))]);
}

/** Whether the sign that a line begins with is a cell by itself, or part of a number such as #1. */
const isValue = (text: string, { dialect }: Head): boolean => text[1] === dialect.delimiter || /\d/.test(text[1] ?? "");

const CURES: readonly Cure[] = [
  {
    change: { escape: "backslash" },
    suggested: (text, { dialect }) => dialect.quote !== "" && text.includes(`\\${dialect.quote}`),
    hint: "Quotes inside cells seem to be written with a backslash before them. Send escape=backslash.",
  },
  {
    change: { escape: "double" },
    suggested: (text, { dialect }) => dialect.quote !== "" && text.includes(dialect.quote.repeat(2)),
    hint: "Quotes inside cells seem to be doubled. Send escape=double.",
  },
  {
    change: { quote: "'" },
    suggested: (text, head) => startsCell(text, head, "'") || startsCell(text, head, " '"),
    hint: "Cells seem to be in single quotes. Send quote=single.",
  },
  {
    change: { quote: '"' },
    suggested: (text, head) => startsCell(text, head, '"'),
    hint: "Cells seem to be in double quotes. Send quote=double.",
  },
  {
    change: { spaces: "all" },
    suggested: (text, { dialect }) => dialect.delimiter === " " && text.includes("  "),
    hint: "Several spaces seem to line the columns up. Send trim=true to count them as one delimiter.",
  },
  {
    change: { spaces: "all" },
    suggested: (text, { dialect: { delimiter, quote }, strict }) =>
      quote !== "" && delimiter !== " " && (text.includes(` ${quote}`) || (strict && text.includes(`${quote} `))),
    hint: "A quote holds a cell together only right next to the delimiter. Remove the spaces around it, or send trim=true.",
  },
  {
    change: { quote: "" },
    suggested: (text, head) =>
      head.dialect.quote !== "" && text.includes(head.dialect.quote) && head.once(hardlyQuotes),
    hint: "The quotes in this table seem to be only text. Send quote=none.",
  },
  ...[..."#%;"].map((comment) => ({
    change: { comment },
    suggested: (text: string, head: Head): boolean =>
      text.startsWith(comment) &&
      !isValue(text, head) &&
      head.dialect.comment === "" &&
      !head.once(startsOfRows).has(comment),
    hint: `This line looks like a comment. Send ${asQuery("comment", comment)} to pass over such lines.`,
  })),
];

/** How many records are broken, or have another width than the first. */
export const countBad = (records: readonly HeadRecord[]): number =>
  records.filter(({ cells }) => cells.length === 0 || cells.length !== records[0].cells.length).length;

const badNow = ({ records }: Head): number => countBad(records);

/** For each cure, how the head reads with it. */
const TRIALS = CURES.map(({ change }) => (head: Head) => {
  const records = head.readWith(change);
  const width = head.header ? records[0]?.cells.length : head.width;
  const good = new Set(records.filter(({ cells }) => cells.length === width).map(({ start }) => start));
  const spoils = head.records.some(({ start, cells }) => cells.length === head.width && !good.has(start));
  return { bad: countBad(records), width, spoils };
});

/** An option that makes this record good and spoils none of the first ones, or else mends all of those. */
export function otherDialect(text: string, head: Head): string | undefined {
  return CURES.find(({ change, suggested }, index) => {
    const isNew = Object.entries(change).some(([key, value]) => head.dialect[key as keyof Dialect] !== value);
    if (!isNew || !suggested(text, head) || hasClash({ ...head.dialect, ...change })) return false;
    const [before, { bad, width, spoils }] = [head.once(badNow), head.once(TRIALS[index])];
    if (bad > before || (spoils && bad > 0)) return false;
    const row = tabulate(encode(text), { ...head.dialect, ...change }, head.strict);
    return row.every(({ cells }) => cells.length === width) || (bad === 0 && before > 0);
  })?.hint;
}
