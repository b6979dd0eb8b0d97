import { decode, type Fault, quote, type Tape } from "../../../core/index.ts";
import { type Hint, withHint } from "../../document/hints.ts";
import { DELIMITERS, delimiters } from "./grammar.ts";
import type { Layout } from "./layout.ts";
import { linesBefore } from "./lines.ts";
import type { CsvOptions } from "./options.ts";
import { countFilled, isBlank } from "./records.ts";
import { detectDelimiter } from "./sample.ts";
import type { Misfit } from "./table.ts";

const BACKSLASHES = 'Quotes inside cells seem to be written \\". Send escape=backslash, or write each as "".';

const ifDoubled: readonly Hint[] = [
  { before: /\\" *$/, opened: /^"/, hint: BACKSLASHES },
  { opened: /^"[^"]*\\"/, hint: BACKSLASHES },
];
const ifBackslashed: readonly Hint[] = [
  { at: /^"/, before: /"$/, hint: 'Quotes inside cells seem to be written "". Leave out escape=backslash.' },
];
const always: readonly Hint[] = [
  {
    at: /^$/,
    opened: /^"/,
    hint: 'The quote that opens this cell is never closed. Add the closing quote; if the quote is part of the text, put the cell in quotes and write it as "".',
  },
  {
    opened: /^"[^"]*[\r\n]/,
    hint: "A quote opened on an earlier line seems to lack its closing quote, so the cell ran on to here.",
  },
  { at: /^ /, opened: /^"/, hint: "There is a space after the closing quote. Remove it, or send trim=true." },
  { opened: /^"/, hint: 'A quote inside a quoted cell must be doubled: "say ""hi"" now".' },
  {
    at: /^"/,
    hint: 'With strict=true, a cell that holds a quote must be in quotes itself, with that quote doubled: "9"" nail".',
  },
];

const OTHER_FORMATS: readonly [beginning: RegExp, hint: string][] = [
  [/^```/, "The table is inside a Markdown code fence, as copied from a chat. Remove the lines of ``` around it."],
  [
    /^<(!doctype|html|table|\?xml)/i,
    "This looks like HTML or XML, not CSV. Open it in a spreadsheet, and save it as CSV.",
  ],
  [/^(\[\s*)?\{\s*"|^\[\s*\[/, "This looks like JSON, not CSV."],
];

interface Attempt {
  readonly text: Uint8Array;
  readonly options: CsvOptions;
  readonly layout: Layout;
}

export function explainSyntax(fault: Fault, attempt: Attempt): Fault {
  const hint = fault.code === "syntax" ? (notCsv(attempt) ?? likelierDelimiter(attempt)) : undefined;
  if (hint) return { ...fault, hint };
  return withHint(fault, attempt.text, [
    ...(attempt.options.escape === "double" ? ifDoubled : ifBackslashed),
    ...always,
  ]);
}

/** Gives each misfit a hint. One about the whole table, if there is any, goes first. */
export function explainMisfits(
  { misfits, width, end }: { misfits: Misfit[]; width: number; end: number },
  tape: Tape,
  attempt: Attempt,
): Fault[] {
  const overall =
    notCsv(attempt) ??
    likelierDelimiter(attempt) ??
    headerOfOtherWidth(misfits[0], attempt) ??
    footnotes(misfits[0], tape, end);
  return misfits.map((misfit) => ({ ...misfit.fault, hint: overall ?? aboutRow(misfit, width, tape, attempt) }));
}

function notCsv({ text }: Attempt): string | undefined {
  const beginning = decode(text, 0, 40).trimStart();
  return OTHER_FORMATS.find(([pattern]) => pattern.test(beginning))?.[1];
}

function likelierDelimiter({ text, layout }: Attempt): string | undefined {
  const { delimiter, width } = detectDelimiter(text, layout.start, layout.dialect).sample;
  if (width === 1 || delimiter === layout.dialect.delimiter) return undefined;
  return `The cells seem to be separated by ${quote(DELIMITERS[delimiter])}. Send delimiter=${delimiter}.`;
}

function headerOfOtherWidth({ fault }: Misfit, { text, options, layout }: Attempt): string | undefined {
  const { records, width, delimiter } = detectDelimiter(text, layout.start, layout.dialect).sample;
  const [top] = records;
  const wanted = options.columns ?? width;
  const table = records.findIndex((record) => record.width === wanted);
  if (delimiter !== layout.dialect.delimiter || table < 1 || (fault.row ?? 0) > table) return undefined;
  const title = `a title above the table, send skip=${linesBefore(text, records[table].start)}`;
  if (records.slice(0, table).every(({ filled, comment }) => comment || (filled <= 2 && 2 * filled <= wanted))) {
    // A spreadsheet that separates with semicolons leaves the commas in a single column unquoted.
    const unused = delimiters.find((other) => !text.includes(DELIMITERS[other].charCodeAt(0)));
    const single = top.width === 1 && !top.comment && options.columns === undefined && unused;
    return `If the first line is ${title}.${single ? ` If it names the file's only column, send delimiter=${unused}.` : ""}`;
  }
  if (table > 1 || records.filter((record) => record.width === wanted).length < 2) return undefined;
  const cure = top.width < wanted ? "add the missing column names" : "remove the extra column names or send ragged=pad";
  return `The first line has ${top.width} fields, but most rows have ${wanted}. If it is the header, ${cure}; if it is ${title}.`;
}

/** At most this many lines at the end are taken for notes. */
const MAX_FOOTNOTES = 20;
const CTRL_Z = 0x1a;

function footnotes({ record, fault }: Misfit, tape: Tape, end: number): string | undefined {
  if (tape.text[fault.offset] === CTRL_Z)
    return "This is an invisible Ctrl-Z, with which DOS programs end a file. Remove it.";
  if ((fault.row ?? 0) < 2) return undefined;
  for (let note = record, count = 0; note < end; note = tape.after(note), count++)
    if (count === MAX_FOOTNOTES || countFilled(tape, note) > 1) return undefined;
  return "This looks like a footnote or a total under the table. Remove it; or, if it is a short row, send ragged=pad.";
}

function aboutRow(misfit: Misfit, width: number, tape: Tape, { text, options, layout }: Attempt): string {
  const { record, fault } = misfit;
  if (fault.row === undefined)
    return "Check that this is the right file, and that it has all its columns and no others.";
  if (isBlank(tape, record)) return "With strict=true a blank line is a row. Remove it, or leave that option out.";
  const next = tape.after(record);
  const row = decode(
    text,
    fault.offset,
    Math.min(next < tape.length ? tape.startOf(next) : text.length, fault.offset + 2000),
  );
  const mark = DELIMITERS[layout.dialect.delimiter];
  if (options.escape === "double" && row.includes('\\"')) return BACKSLASHES;
  if (row.startsWith("#")) return "Comments are skipped only above the header. Remove this line.";
  if (/(\n\r?\n|\r\r)$/.test(decode(text, Math.max(fault.offset - 3, 0), fault.offset)) && misfit.width > 1)
    return "If a second table begins after the blank line, put it in a file of its own. Otherwise give this row as many cells as the header.";
  if (misfit.width < width)
    return `Add the missing cells (an empty one is just a ${quote(mark)}), or send ragged=pad. A cell with a line break in it must be in double quotes.`;
  if (!options.trim && row.includes(' "'))
    return "A quote opens a cell only right after the delimiter. Remove the spaces before it, or send trim=true.";
  if (/[“”]/.test(row))
    return 'Curly quotes do not hold a cell together. Replace them with straight double quotes (").';
  if (row.trimEnd().endsWith(mark))
    return `The row ends with ${quote(mark)}, which makes one more, empty cell. Remove it, or add one to the header too.`;
  return `A cell that holds ${quote(mark)} must be in double quotes. Or the row has a cell too many.`;
}
