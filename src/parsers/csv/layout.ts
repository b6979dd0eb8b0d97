import { type Fault, quote } from "../../core/index.ts";
import type { Note } from "../entry.ts";
import { DELIMITERS, type Dialect, delimiters } from "./grammar.ts";
import { lineAt, linesBefore, readSepLine, skipLines } from "./lines.ts";
import type { CsvOptions } from "./options.ts";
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
  const { sample, tied } = named
    ? { sample: takeSample(text, top, named, escaping), tied: [] }
    : detectDelimiter(text, top, escaping);
  const { delimiter, records } = sample;

  const preamble = options.skip === "auto" ? countPreamble(sample, options) : 0;
  const first: SampledRecord | undefined = records[preamble];
  const spaced = first?.spaced && !trim;
  const notes: Note[] = [];
  if (tied.length > 0) {
    const message = `The delimiter could be ${[delimiter, ...tied].join(" or ")}, and ${delimiter} was taken. Send delimiter=${tied[0]} if that is wrong.`;
    notes.push({ code: "delimiter_guessed", message });
  }
  if (preamble > 0) notes.push(preambleSkipped(text, records.slice(0, preamble)));
  if (spaced) {
    const message =
      "A space follows every delimiter of the first row, so one such space was dropped throughout. Send strict=true to keep them.";
    notes.push({ code: "spaces_skipped", message, offset: first.start });
  }

  const start = first?.start ?? top;
  const spaces = trim ? "all" : spaced ? "one after a delimiter" : "none";
  const dialect: Dialect = { delimiter, escape: escaping, quotes: "lenient", spaces };
  return { dialect, start, skip: options.skip === "auto" ? linesBefore(text, start) : skip, notes };
}

/** How many of the first records are titles and comments. None are, unless a table follows them. */
function countPreamble({ records, width: commonest }: Sample, { columns, header }: CsvOptions): number {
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
