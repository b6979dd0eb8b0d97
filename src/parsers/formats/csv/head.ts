import { countLineEnds, countLines, decode, type Meter, ROOT, type Tape } from "../../../core/index.ts";
import { endOfLine, nextLine, nextSize, WINDOW_BYTES } from "../../records/windows.ts";
import { isBlank, isComment, isQuoted, spanOf, textsOf } from "./cells.ts";
import { type Dialect, hasClash } from "./dialect.ts";
import { MAX_COLUMNS } from "./options.ts";
import { endOfRecord, Scanner } from "./scanner.ts";
import { isUsual, NEW_DIALECT_STEPS } from "./variants.ts";

export interface HeadRecord {
  readonly start: number;
  /** None, if its quotes are broken. */
  readonly cells: string[];
  readonly hasQuotes: boolean;
}

/** Shows the records of a short text, but for blank lines and comments. After a broken quote it goes on at the next line. */
function eachRecord(
  text: Uint8Array,
  dialect: Dialect,
  strict: boolean,
  whole: (tape: Tape, record: number, base: number) => void,
  broken: (start: number) => void,
): void {
  const scanner = new Scanner(
    { text, base: 0, last: true, maxRecordBytes: Infinity, engine: "adaptive" },
    dialect,
    strict,
  );
  for (let at = 0, size = WINDOW_BYTES; at < text.length; ) {
    const found = scanner.scan(at, text.length, size);
    if (found.kind !== "records") {
      broken(at);
      [at, size] = [nextLine(text, found.kind === "too wide" ? found.end : at), 1];
      continue;
    }
    const { tape, end } = found;
    for (const record of tape.childrenOf(ROOT))
      if (!isComment(tape, record) && !isBlank(tape, record)) whole(tape, record, at);
    tape.release();
    [at, size] = [end, nextSize(end - at, WINDOW_BYTES)];
  }
}

/** The records of a short text, with their cells as strings. */
export function tabulate(text: Uint8Array, dialect: Dialect, strict = false): HeadRecord[] {
  const records: HeadRecord[] = [];
  const broken = (start: number): unknown => records.push({ start, cells: [], hasQuotes: true });
  function whole(tape: Tape, record: number, base: number): void {
    const cells = tape.countChildren(record) > MAX_COLUMNS ? [] : textsOf(tape, record);
    const hasQuotes = cells.length === 0 || tape.childrenOf(record).some((cell) => isQuoted(tape, cell));
    records.push({ start: base + tape.startOf(record), cells, hasQuotes });
  }
  // A dialect that is only being tried may make no sense.
  if (hasClash(dialect)) broken(0);
  else eachRecord(text, dialect, strict, whole, broken);
  return records;
}

/**
 * Whether a text is two or more rows of this width, with fewer bad lines among them. A bad record of several lines rules
 * that out, since it would be looked into again, and the time would not stay linear.
 */
export function isMostlyRows(text: Uint8Array, { dialect, strict, width }: Head): boolean {
  let [good, bad] = [0, 0];
  function whole(tape: Tape, record: number): void {
    if (tape.countChildren(record) === width) good++;
    else bad += countLines(tape, tape.startOf(record), endOfRecord(tape, record, tape.text.length)) > 0 ? Infinity : 1;
  }
  eachRecord(text, dialect, strict, whole, () => bad++);
  return good > 1 && good > bad;
}

/** Cells as stretches of a text, row after row: for each, where it starts and where it ends. */
export interface CellSpans {
  readonly text: Uint8Array;
  readonly width: number;
  readonly spans: readonly number[];
}

/** The cells of `head.rows`, with no string made. One with escapes is in no single stretch, and is given as empty. */
export function spansOfRows({ text, dialect, strict, header, width }: Head): CellSpans {
  const spans: number[] = [];
  let records = 0;
  function whole(tape: Tape, record: number, base: number): void {
    if (records++ < Number(header) || tape.countChildren(record) !== width) return;
    for (let cell = tape.firstChild(record), end = tape.after(record); cell < end; cell = tape.after(cell)) {
      const span = spanOf(tape, cell);
      if (span < 0) spans.push(0, 0);
      else spans.push(base + tape.startOf(span), base + tape.endOf(span));
    }
  }
  eachRecord(text, dialect, strict, whole, () => records++);
  return { text, width, spans };
}

/** The first records of a table, as detection saw them. Plain data. */
export interface HeadText {
  readonly text: Uint8Array;
  /** The line that it starts on. */
  readonly line: number;
  readonly dialect: Dialect;
  readonly strict: boolean;
  /** Whether the first record is a header, and how wide the table is. */
  readonly header: boolean;
  readonly width: number;
}

/** What doubts and hints know of a table. Nothing is worked out until one of them asks, and then only once. */
export class Head {
  readonly text: Uint8Array;
  readonly dialect: Dialect;
  readonly strict: boolean;
  readonly header: boolean;
  readonly width: number;
  readonly #line: number;
  readonly #meter: Meter | undefined;
  #known: Map<unknown, unknown> | undefined;

  constructor({ text, line, dialect, strict, header, width }: HeadText, meter?: Meter) {
    this.#meter = meter;
    this.text = text;
    this.#line = line;
    this.dialect = dialect;
    this.strict = strict;
    this.header = header;
    this.width = width;
  }

  /** The answer to a question about the head, which is asked only the first time. */
  once<T>(question: (head: Head) => T): T {
    this.#known ??= new Map();
    if (!this.#known.has(question)) this.#known.set(question, question(this));
    return this.#known.get(question) as T;
  }

  get records(): HeadRecord[] {
    return this.once(recordsOf);
  }

  /** The data rows that have the table's width. */
  get rows(): string[][] {
    return this.once(rowsOf);
  }

  /** The records, as they would be with other options. */
  readWith(change: Partial<Dialect>): HeadRecord[] {
    const dialect = { ...this.dialect, ...change };
    if (!isUsual(dialect)) this.#meter?.spend(NEW_DIALECT_STEPS, 0);
    return tabulate(this.text, dialect, this.strict);
  }

  lineAt(start: number): string {
    return decode(this.text, start, endOfLine(this.text, start));
  }

  /** The value of `skip` that makes the table start at this offset. */
  skipTo(start: number): number {
    return this.#line - 1 + countLineEnds(this.text, 0, start);
  }
}

const recordsOf = (head: Head): HeadRecord[] => head.readWith({});

const rowsOf = ({ records, header, width }: Head): string[][] =>
  records.slice(Number(header)).flatMap(({ cells }) => (cells.length === width ? [cells] : []));
