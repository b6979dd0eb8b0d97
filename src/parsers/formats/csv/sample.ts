import { type Meter, ROOT, recognize, type Tape } from "../../../core/index.ts";
import { startOfCharacter } from "../../records/places.ts";
import { isLineEnd, nextLine } from "../../records/windows.ts";
import { countFilled, isBlank, isComment, offsetOf, SPACE } from "./cells.ts";
import type { Dialect } from "./dialect.ts";
import { grammarFor, isUsual, NEW_DIALECT_STEPS } from "./variants.ts";

/** Detection looks at this many records, not counting blank lines and comments, within this many bytes. */
export const RECORDS = 200;
const WINDOWS = [2 ** 14, 2 ** 17, 2 ** 20];

/** How often one sample starts again after a quote that has swallowed other lines. */
const RESTARTS = 4;

const HASH = 0x23;

/** The start of a document. Detection sets `tooShort` if it wanted more of it, and is then run again on more. */
export interface Beginning {
  readonly text: Uint8Array;
  readonly last: boolean;
  readonly meter?: Meter;
  tooShort: boolean;
}

export interface SampledRecord {
  readonly start: number;
  readonly width: number;
  readonly comment: boolean;
  /** How many cells are not empty, and how many delimiters have a space after them. Counted down to the header only. */
  readonly filled: number;
  readonly spaced: number;
}

/** The first records of a text, as one delimiter divides them. Blank lines are left out. */
export interface Sample {
  readonly delimiter: string;
  readonly records: readonly SampledRecord[];
  /** Where the last of them ends. */
  readonly end: number;
  /** The commonest width, and the share of the records that have it. Of equally common widths, the greater. */
  readonly width: number;
  readonly share: number;
}

export function takeSample(beginning: Beginning, start: number, dialect: Dialect): Sample {
  if (!isUsual(dialect)) beginning.meter?.spend(NEW_DIALECT_STEPS, 0);
  let { records, end } = sampleFrom(beginning, start, start, dialect, RECORDS);
  let sample = summarize(dialect, records, end);
  // A quote that is never closed would hide the records after it.
  for (let restarts = 0, from = 0; restarts < RESTARTS && (sample.share < 1 || records.length < 3); restarts++) {
    from = findRunaway(beginning.text, sample, from, dialect) + 1;
    if (from === 0) break;
    // It is damaged, and must not pass for a title.
    const kept = [...records.slice(0, from - 1), { ...records[from - 1], filled: Infinity }];
    const wanted = RECORDS - kept.filter(({ comment }) => !comment).length;
    const rest = sampleFrom(beginning, start, nextLine(beginning.text, kept[from - 1].start), dialect, wanted);
    [records, end] = [[...kept, ...rest.records], rest.end];
    sample = summarize(dialect, records, end);
  }
  return sample;
}

function summarize({ delimiter }: Dialect, records: readonly SampledRecord[], end: number): Sample {
  const counts = new Map<number, number>();
  let [counted, width, count] = [0, 1, 0];
  for (const record of records) {
    if (record.comment) continue;
    const times = (counts.get(record.width) ?? 0) + 1;
    counts.set(record.width, times);
    counted++;
    if (times > count || (times === count && record.width > width)) [width, count] = [record.width, times];
  }
  return { delimiter, records, end, width, share: count / Math.max(counted, 1) };
}

/** The first record, from the index `from` on, that runs past its line and whose quotes then go wrong; or -1. */
function findRunaway(text: Uint8Array, { records, end }: Sample, from: number, dialect: Dialect): number {
  return records.findIndex(({ start }, index) => {
    const next = records[index + 1]?.start ?? end;
    const second = nextLine(text, start);
    if (index < from || text.subarray(second, next).every(isLineEnd)) return false;
    const window = Buffer.concat([text.subarray(start, next), Buffer.from("\n")]);
    const part = recognize(grammarFor("lenientPart", dialect), window, { prefix: true, engine: "adaptive" });
    if (!part.ok) return false;
    part.tape.release();
    return start + part.end >= second && !isLineEnd(window[part.end]);
  });
}

type Records = { records: SampledRecord[]; end: number };

/** Up to `wanted` records from `start` on, within the bytes that detection may look at from `top` on. */
function sampleFrom(beginning: Beginning, top: number, start: number, dialect: Dialect, wanted: number): Records {
  const { text, last } = beginning;
  let found: Records = { records: [], end: start };
  for (const size of WINDOWS) {
    const end = top + size < text.length ? startOfCharacter(text, top + size) : text.length;
    if (end <= start && end < text.length) continue;
    const result = recognize(grammarFor("anyRecords", dialect), text.subarray(start, end));
    if (!result.ok) break;
    found = readRecords(result.tape, start, wanted);
    result.tape.release();
    if (found.end < end) break;
    if (end === text.length) {
      beginning.tooShort ||= !last;
      break;
    }
    // The window may have cut the last one short.
    if (found.records.length > 1) found.end = (found.records.pop() as SampledRecord).start;
  }
  return found;
}

function readRecords(tape: Tape, base: number, wanted: number): Records {
  const records: SampledRecord[] = [];
  let [counted, aboveTable] = [0, true];
  for (let record = tape.firstChild(ROOT); record < tape.after(ROOT); record = tape.after(record)) {
    const start = tape.startOf(record);
    if (counted >= wanted) return { records, end: base + start };
    const width = tape.countChildren(record);
    if (width <= 1 && (isComment(tape, record) || isBlank(tape, record))) continue;
    const comment = tape.text[start] === HASH;
    const filled: number = aboveTable ? countFilled(tape, record) : width;
    records.push({ start: base + start, width, comment, filled, spaced: aboveTable ? countSpaced(tape, record) : 0 });
    aboveTable &&= comment || filled <= 1;
    if (!comment) counted++;
  }
  return { records, end: base + tape.text.length };
}

function countSpaced(tape: Tape, record: number): number {
  const { text } = tape;
  let spaced = 0;
  for (let cell = tape.after(tape.firstChild(record)); cell < tape.after(record); cell = tape.after(cell)) {
    // The grammar has either passed over the space or left it in the cell.
    const start = offsetOf(tape, cell);
    if (text[start - 1] === SPACE || text[start] === SPACE) spaced++;
  }
  return spaced;
}
