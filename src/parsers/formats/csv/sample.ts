import { ROOT, recognize, type Tape } from "../../../core/index.ts";
import { DELIMITERS, type Delimiter, type Dialect, delimiters, grammarFor } from "./grammar.ts";
import { countFilled, isBlank, isQuoted, SPACE } from "./records.ts";

/** Detection looks at this many records, not counting blank lines and comments, within this many bytes. */
const RECORDS = 200;
const WINDOWS = [2 ** 14, 2 ** 17, 2 ** 20];

const HASH = 0x23;

export interface SampledRecord {
  readonly start: number;
  readonly width: number;
  /** How many cells are not empty. */
  readonly filled: number;
  readonly comment: boolean;
  /** How many of its delimiters have a space after them. */
  readonly spaced: number;
}

/** The first records of a text, as one delimiter divides them. Blank lines are left out. */
export interface Sample {
  readonly delimiter: Delimiter;
  readonly records: readonly SampledRecord[];
  /** The commonest width, and the share of the records that have it. Of equally common widths, the greater. */
  readonly width: number;
  readonly share: number;
}

export function takeSample(text: Uint8Array, start: number, dialect: Omit<Dialect, "quotes">): Sample {
  const { delimiter } = dialect;
  const grammar = grammarFor({ ...dialect, quotes: "sampling" });
  let records: SampledRecord[] = [];
  for (const size of WINDOWS) {
    const window = windowOf(text, start, size);
    const whole = window.length === text.length;
    const result = recognize(grammar, window, { start });
    if (!result.ok) break;
    const read = readRecords(result.tape);
    result.tape.release();
    records = read.records;
    if (whole || read.enough) break;
    // The window may have cut the last one short.
    if (records.length > 1) records.pop();
  }

  const counts = new Map<number, number>();
  const counted = records.filter(({ comment }) => !comment);
  for (const { width } of counted) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  return { delimiter, records, width, share: count / Math.max(counted.length, 1) };
}

/** The sample of the likeliest delimiter, and the delimiters that did just as well. */
export function detectDelimiter(
  text: Uint8Array,
  start: number,
  style: Pick<Dialect, "escape" | "spaces">,
): { sample: Sample; tied: Delimiter[] } {
  const seen = Buffer.from(
    text.buffer,
    text.byteOffset + start,
    Math.min(text.length - start, WINDOWS[WINDOWS.length - 1]),
  );
  const samples = delimiters
    .filter((delimiter) => delimiter === "comma" || seen.includes(DELIMITERS[delimiter].charCodeAt(0)))
    .map((delimiter) => takeSample(text, start, { ...style, delimiter }));
  const [best = samples[0], ...others] = samples.filter(({ width }) => width > 1).sort((a, b) => b.share - a.share);
  return { sample: best, tied: others.filter(({ share }) => share === best.share).map(({ delimiter }) => delimiter) };
}

/** The text up to about `size` bytes past `start`, cut between characters. */
function windowOf(text: Uint8Array, start: number, size: number): Uint8Array {
  let end = start + size;
  while (end < text.length && (text[end] & 0xc0) === 0x80) end++;
  return text.subarray(0, end);
}

function readRecords(tape: Tape): { records: SampledRecord[]; enough: boolean } {
  const { text, length } = tape;
  const records: SampledRecord[] = [];
  let counted = 0;
  for (let record = tape.firstChild(ROOT); record < length; record = tape.after(record)) {
    if (counted === RECORDS) return { records, enough: true };
    if (isBlank(tape, record)) continue;
    const start = tape.startOf(record);
    const comment = text[start] === HASH;
    const width = tape.countChildren(record);
    records.push({
      start,
      width,
      filled: countFilled(tape, record),
      comment,
      spaced: countSpaced(tape, record),
    });
    if (!comment) counted++;
  }
  return { records, enough: false };
}

function countSpaced(tape: Tape, record: number): number {
  const { text } = tape;
  let spaced = 0;
  for (let cell = tape.after(tape.firstChild(record)); cell < tape.after(record); cell = tape.after(cell)) {
    // The grammar has either passed over the space or left it in the cell.
    const start = tape.startOf(cell) - Number(isQuoted(tape, cell));
    if (text[start - 1] === SPACE || text[start] === SPACE) spaced++;
  }
  return spaced;
}
