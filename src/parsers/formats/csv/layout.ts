import { type Fault, quote } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { DELIMITERS, type Dialect, delimiters } from "./grammar.ts";
import { lineAt, linesBefore, readSepLine, skipLines } from "./lines.ts";
import { type CsvOptions, strictly } from "./options.ts";
import { detectDelimiter, type Sample, type SampledRecord, takeSample } from "./sample.ts";

/** How a text is to be read: everything that the options left open, settled from its first records. */
export interface Layout {
  readonly dialect: Dialect;
  /** The offset of the table, and the lines above it. */
  readonly start: number;
  readonly skip: number;
  readonly notes: readonly Note[];
}

export function findLayout(text: Uint8Array, options: CsvOptions): Layout | Fault {
  const { escape: escaping, trim } = options;
  const given = options.delimiter === "auto" ? undefined : options.delimiter;
  const asked = options.skip === "auto" ? 0 : options.skip;
  if (options.strict) {
    const dialect: Dialect = {
      delimiter: given ?? "comma",
      escape: escaping,
      quotes: "strict",
      spaces: trim ? "all" : "none",
    };
    return { dialect, start: skipLines(text, asked), skip: asked, notes: [] };
  }

  const sep = readSepLine(text);
  const named = given ?? delimiters.find((delimiter) => DELIMITERS[delimiter] === sep?.mark);
  if (sep && !named) return unknownSeparator(sep.mark, sep.offset);
  const skip = Math.max(asked, sep ? 1 : 0);
  const top = skipLines(text, skip);
  const style = { escape: escaping, spaces: trim ? "all" : "none" } as const;
  const detected = named
    ? { sample: takeSample(text, top, { ...style, delimiter: named }), tied: [] }
    : detectDelimiter(text, top, style);
  const { tied } = detected;
  const { delimiter } = detected.sample;
  const { preamble, start, spaced } = findHeader(text, top, detected.sample, options);
  const above = options.skip === "auto" ? linesBefore(text, start) : skip;

  const notes: Note[] = [];
  if (tied.length > 0) {
    const message = `The delimiter could be ${[delimiter, ...tied].join(" or ")}, and ${delimiter} was taken. Send delimiter=${tied[0]} if that is wrong.`;
    notes.push({ code: "delimiter_guessed", message });
  }
  if (preamble.length > 0) notes.push(preambleSkipped(text, preamble));
  if (spaced) {
    const message = `A space follows every delimiter of the first row, so one such space was dropped throughout. Send ${strictly({ delimiter, skip: above })} to keep them.`;
    notes.push({ code: "spaces_skipped", message, offset: start });
  }

  const spaces = trim ? "all" : spaced ? "one after a delimiter" : "none";
  const dialect: Dialect = { delimiter, escape: escaping, quotes: "lenient", spaces };
  return { dialect, start, skip: above, notes };
}

/** The records above the table, where it starts, and whether a space follows every delimiter of its first record. */
function findHeader(
  text: Uint8Array,
  top: number,
  plain: Sample,
  options: CsvOptions,
): { preamble: SampledRecord[]; start: number; spaced: boolean } {
  // Read with the space after each delimiter dropped, a quote may come after that space.
  const sampleSpaced = (from: number): Sample =>
    takeSample(text, from, { delimiter: plain.delimiter, escape: options.escape, spaces: "one after a delimiter" });
  const loose = !options.trim && plain.records.some(({ spaced }) => spaced > 0) ? sampleSpaced(top) : undefined;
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

function preambleSkipped(text: Uint8Array, skipped: readonly SampledRecord[]): Note {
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
  expected: delimiters.map((delimiter) => quote(DELIMITERS[delimiter])).sort(),
  found: mark,
  hint: "Save the file with commas, semicolons, tabs or pipes between its cells.",
});
