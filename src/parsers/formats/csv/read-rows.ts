import { Abort, type Position, ROOT, type RowWriter, type Tape } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { plural } from "../../document/words.ts";
import type { Ledger } from "../../records/ledger.ts";
import { moved } from "../../records/places.ts";
import { endOfLine, endOfLines, isLineEnd, nextLine, nextSize, recordTooLarge } from "../../records/windows.ts";
import { isBlank, isComment, SPACE, TAB, textsOf } from "./cells.ts";
import type { Suspicions } from "./doubts/rows.ts";
import { type Suspect, Watch } from "./doubts/watch.ts";
import { brokenLine, brokenQuotes, wrongWidth } from "./faults.ts";
import { type Head, tabulate } from "./head.ts";
import { type CsvOptions, MAX_COLUMNS } from "./options.ts";
import type { Row, RowReader, Rows } from "./rows.ts";
import { endOfRecord, type Lessons, Scanner } from "./scanner.ts";

/** How many rows are of some kind, and where the first is. */
export interface Count {
  rows: number;
  readonly place: Position;
}

export interface TableState<State> {
  readonly rows: State;
  readonly lessons: Lessons;
  readonly suspicions: Suspicions;
  padded?: Count;
  dropped?: Count;
}

/** Column names multiply a row. Windows shrink, so that one gives no more than about this much JSON. */
const JSON_PER_WINDOW = 2 ** 22;

/** The records on one tape, which holds the ledger's text from `base` up to `end`. */
interface Window {
  readonly tape: Tape;
  readonly base: number;
  readonly end: number;
  readonly reader: RowReader;
}

class CurrentRow implements Row {
  readonly cells: Int32Array;
  count = 0;
  number = 0;
  start = 0;
  base = 0;
  readonly #ledger: Ledger;

  constructor(ledger: Ledger, width: number) {
    this.cells = new Int32Array(width);
    this.#ledger = ledger;
  }

  get line(): number {
    return this.#ledger.places.lineOf(this.base + this.start);
  }
}

/** Reads the rows in one stretch of a table. */
export class TableReader<State> {
  readonly #ledger: Ledger;
  readonly #head: Head;
  readonly #options: CsvOptions;
  readonly #rows: Rows<State>;
  readonly #state: TableState<State>;
  readonly #writer: RowWriter | undefined;
  readonly #watch: Watch | undefined;
  readonly #windowBytes: number;
  #row: CurrentRow | undefined;

  constructor(
    ledger: Ledger,
    head: Head,
    suspect: Suspect,
    options: CsvOptions,
    rows: Rows<State>,
    state: TableState<State>,
  ) {
    this.#ledger = ledger;
    this.#head = head;
    this.#options = options;
    this.#rows = rows;
    this.#state = state;
    const layout = rows.layout?.(state.rows, ledger.settled);
    this.#writer = layout && ledger.writerOf(layout);
    // Warnings come from the first pass alone.
    this.#watch = options.strict || !ledger.checks ? undefined : new Watch(ledger, head, suspect, state.suspicions);
    const jsonPerByte = (layout?.gaps.reduce((sum, gap) => sum + gap.length, 0) ?? 0) / head.width;
    this.#windowBytes = Math.min(ledger.windowBytes, Math.ceil(JSON_PER_WINDOW / jsonPerByte));
  }

  read(): void {
    const ledger = this.#ledger;
    const { text, last, maxRecordBytes, places, context } = ledger;
    const { dialect, strict } = this.#head;
    const source = { text, base: places.offsetOf(0), last, maxRecordBytes, meter: context.meter };
    const scanner = new Scanner(source, dialect, strict, this.#state.lessons);
    const lines = endOfLines(text, ledger.at, last);
    const end = strict ? lines : this.#endOfFilledLines(lines);

    for (let size = this.#windowBytes; ledger.at < end && !ledger.full; ) {
      const start = ledger.at;
      const found = scanner.scan(start, end, size);
      if (found.kind === "cut short") return;
      if (found.kind === "records") this.#readWindow(found.tape, start, found.end);
      else if (ledger.skips && found.kind !== "long line") this.#rejectLine(start);
      else if (found.kind === "broken") ledger.fail(start, [brokenQuotes(ledger, this.#head, start, found.at)]);
      else throw recordTooLarge(places.lineOf(start), maxRecordBytes);
      size = nextSize(ledger.at - start, this.#windowBytes);
    }
    if (last && !ledger.full) this.#dropRest();
  }

  /** Lines of bare delimiters are rows only if a filled one follows, so those at the end must wait. */
  #endOfFilledLines(end: number): number {
    const { text, at } = this.#ledger;
    const delimiter = this.#head.dialect.delimiter.charCodeAt(0);
    let filled = end - 1;
    for (; filled >= at; filled--) {
      const byte = text[filled];
      if (byte !== delimiter && byte !== SPACE && byte !== TAB && !isLineEnd(byte)) break;
    }
    return filled < at ? at : nextLine(text, filled);
  }

  #dropRest(): void {
    const ledger = this.#ledger;
    const { text } = ledger;
    const delimiter = this.#head.dialect.delimiter.charCodeAt(0);
    const first = ledger.at;
    let rows = 0;
    for (let at = first, counted = false; at < text.length && delimiter !== SPACE; at++) {
      if (text[at] === delimiter && !counted) rows++;
      counted = text[at] === delimiter || (counted && !isLineEnd(text[at]));
    }
    if (rows > 0) this.#state.dropped = { rows, place: ledger.places.of(first) };
    ledger.at = text.length;
  }

  #rejectLine(start: number): void {
    const ledger = this.#ledger;
    const row = ledger.count + 1;
    ledger.reject(start, endOfLine(ledger.text, start), () => [brokenLine(ledger, this.#head, start, row)]);
    ledger.at = nextLine(ledger.text, start);
  }

  #readWindow(tape: Tape, base: number, end: number): void {
    const ledger = this.#ledger;
    try {
      const note = (one: Note): void =>
        ledger.note(one.offset === undefined ? one : { ...one, offset: base + one.offset });
      const window = { tape, base, end, reader: this.#rows.reader(this.#state.rows, tape, note, ledger.settled) };
      const last = tape.after(ROOT);
      this.#watch?.begin(tape, base, end, this.#state.lessons.lenient);
      let record = tape.firstChild(ROOT);
      for (; record < last && !ledger.full; record = tape.after(record)) {
        if (this.#writer) {
          const [from, before] = [record, ledger.count];
          record = ledger.acceptRun(this.#writer, tape, base, from, last);
          this.#watch?.rows(from, record, before);
          if (record === last) break;
        }
        if (!this.#readRecord(window, record)) return;
      }
      ledger.finishWindow(tape, base, record < last ? base + tape.startOf(record) : end);
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
      ledger.fail(base, moved([error.fault], base));
    } finally {
      tape.release();
    }
  }

  /** Reads a record that compiled code has left, and says whether those after it on the tape still stand. */
  #readRecord(window: Window, record: number): boolean {
    const { tape, base, reader } = window;
    const ledger = this.#ledger;
    const { width, strict } = this.#head;
    if (isComment(tape, record) || (!strict && width > 1 && isBlank(tape, record))) return true;

    this.#row ??= new CurrentRow(ledger, width);
    const row = this.#row;
    let count = 0;
    for (let cell = tape.firstChild(record), end = tape.after(record); cell < end; cell = tape.after(cell))
      if (count++ < width) row.cells[count - 1] = cell;
    if (count > width || (count < width && this.#options.ragged === "error"))
      return this.#rejectMisfit(window, record, count);

    row.count = count;
    row.number = ledger.count + 1;
    row.start = tape.startOf(record);
    row.base = base;
    const start = base + row.start;
    const faults = reader.check?.(row);
    if (faults) {
      ledger.reject(start, base + endOfRecord(tape, record, window.end - base), () => moved(faults, base));
      return true;
    }
    ledger.accept(start, (out) => reader.write(row, out));
    this.#watch?.rows(record, tape.after(record), row.number - 1);
    if (count < width) {
      this.#state.padded ??= { rows: 0, place: ledger.places.of(start) };
      this.#state.padded.rows++;
    }
    return true;
  }

  #rejectMisfit({ tape, base, end: windowEnd }: Window, record: number, width: number): boolean {
    const ledger = this.#ledger;
    const head = this.#head;
    const [start, end] = [base + tape.startOf(record), base + endOfRecord(tape, record, windowEnd - base)];
    if (ledger.skips && this.#hasSwallowedRows(start, end)) {
      this.#rejectLine(start);
      return false;
    }
    const cells = (): string[] => (width > 2 * MAX_COLUMNS ? [] : textsOf(tape, record));
    const misfit = { start, end, width, cells, row: ledger.count + 1 };
    ledger.reject(start, end, () => [wrongWidth(ledger, head, misfit, plural(head.width, "field"))]);
    return true;
  }

  /** Whether a record's later lines are all good rows by themselves, so that a stray quote must have joined them. */
  #hasSwallowedRows(start: number, end: number): boolean {
    const { text } = this.#ledger;
    const { dialect, strict, width } = this.#head;
    const second = nextLine(text, start);
    return (
      second < end && tabulate(text.subarray(second, end), dialect, strict).every(({ cells }) => cells.length === width)
    );
  }
}
