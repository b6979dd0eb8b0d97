import { countLineEnds, type Fault, quote } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { detectDelimiter } from "./delimiter.ts";
import { DETECTED, type Dialect, hasClash, QUOTES, signOf } from "./dialect.ts";
import { lineAt, readSepLine, skipLines } from "./lines.ts";
import { type CsvOptions, DELIMITER_PATTERN, strictly } from "./options.ts";
import { type Beginning, type Sample, type SampledRecord, takeSample } from "./sample.ts";

/** How a text is to be read: everything that the options left open, settled from its first records. */
export interface Layout {
  readonly dialect: Dialect;
  /** The offset of the table, and the lines above it. */
  readonly start: number;
  readonly skip: number;
  /** Where the records that were looked at end, and the commonest width among them. */
  readonly end: number;
  readonly width: number;
  readonly notes: readonly Note[];
}

export function findLayout(beginning: Beginning, options: CsvOptions): Layout | Fault {
  const { text } = beginning;
  const { strict } = options;
  const sep = strict ? undefined : readSepLine(text);
  const given = options.delimiter === "auto" ? (strict ? "," : sep?.mark) : signOf(options.delimiter);
  const style: Dialect = {
    delimiter: given ?? ",",
    quote: QUOTES[options.quote],
    escape: options.escape,
    spaces: options.trim ? "all" : "none",
    comment: options.comment ?? "",
  };
  if (sep && !canDelimit(style)) return unknownSeparator(sep.mark, sep.offset);
  const skip = Math.max(options.skip === "auto" ? 0 : options.skip, sep ? 1 : 0);
  const top = skipLines(text, skip);
  const detected = given ? { sample: takeSample(beginning, top, style) } : detectDelimiter(beginning, top, style);
  const { delimiter, end, width } = detected.sample;
  if (strict) return { dialect: style, start: top, skip, end, width, notes: [] };

  const plain = { ...style, delimiter };
  const { preamble, start, spaced } = findHeader(beginning, top, detected.sample, plain, options);
  const above = options.skip === "auto" ? countLineEnds(text, 0, start) : skip;
  const notes = detected.note ? [detected.note] : [];
  if (preamble.length > 0) notes.push(preambleSkipped(text, preamble));
  if (spaced) {
    const message = `A space follows every delimiter of the first row, so one such space was dropped throughout. Send ${strictly(plain, above)} to keep them.`;
    notes.push({ code: "spaces_skipped", message, offset: start });
  }
  const dialect: Dialect = spaced ? { ...plain, spaces: "one after a delimiter" } : plain;
  return { dialect, start, skip: above, end: Math.max(end, start), width, notes };
}

const canDelimit = (dialect: Dialect): boolean =>
  new RegExp(DELIMITER_PATTERN).test(dialect.delimiter) && !hasClash(dialect);

/** The records above the table, where it starts, and whether a space follows every delimiter of its first record. */
function findHeader(
  beginning: Beginning,
  top: number,
  plain: Sample,
  dialect: Dialect,
  options: CsvOptions,
): { preamble: SampledRecord[]; start: number; spaced: boolean } {
  // Read with the space after each delimiter dropped, a quote may come after that space.
  const sampleSpaced = (from: number): Sample =>
    takeSample(beginning, from, { ...dialect, spaces: "one after a delimiter" });
  const mayBeSpaced = !options.trim && dialect.delimiter !== " " && plain.records.some(({ spaced }) => spaced > 0);
  const loose = mayBeSpaced ? sampleSpaced(top) : undefined;
  const sample = loose && isSpaced(loose.records.at(countPreamble(loose, options))) ? loose : plain;
  const count = countPreamble(sample, options);
  const start = sample.records[count]?.start ?? top;
  // The header alone decides this, so that it is the same when `skip` is sent back.
  const spaced = loose !== undefined && isSpaced((start === top ? loose : sampleSpaced(start)).records.at(0));
  return { preamble: sample.records.slice(0, count), start, spaced };
}

/** Whether a space follows every delimiter of the record. */
const isSpaced = (record: SampledRecord | undefined): boolean =>
  record !== undefined && record.spaced > 0 && record.spaced === record.width - 1;

/** How many of the first records are titles and comments. None are, unless a table follows them. */
function countPreamble({ records, width: commonest }: Sample, { columns, header, skip }: CsvOptions): number {
  if (skip !== "auto") return 0;
  const table = columns ?? commonest;
  const isPreamble = ({ filled, comment, width }: SampledRecord): boolean =>
    filled === 0 || (comment && width !== table) || (header && filled === 1 && table >= 3);
  const count = records.findIndex((record) => !isPreamble(record));
  return count > 0 && records[count].width === table && count + 1 < records.length ? count : 0;
}

export function preambleSkipped(text: Uint8Array, skipped: readonly Pick<SampledRecord, "start" | "filled">[]): Note {
  const { start } = skipped.find(({ filled }) => filled > 0) ?? skipped[0];
  const what =
    skipped.length === 1
      ? "A line above the table was skipped:"
      : `${skipped.length} lines above the table were skipped, such as`;
  const message = `${what} ${quote(lineAt(text, start))}. Send skip=0 to read from the first line.`;
  return { code: "preamble_skipped", message, offset: start };
}

const unknownSeparator = (mark: string, offset: number): Fault => ({
  code: "syntax",
  message: `the sep= line names ${quote(mark)}, which is not a supported delimiter`,
  offset,
  expected: DETECTED.map((delimiter) => quote(delimiter)).sort(),
  found: mark,
  hint: "Save the file with commas, semicolons, tabs or pipes between its cells.",
});
