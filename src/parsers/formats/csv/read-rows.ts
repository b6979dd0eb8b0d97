import { Abort, type Fault, type JsonBuffer, ROOT, type RowWriter, type Tape } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { plural } from "../../document/words.ts";
import type { Ledger } from "../../records/ledger.ts";
import { moved } from "../../records/places.ts";
import { endOfLine, endOfLines, nextLine, nextSize, recordTooLarge } from "../../records/windows.ts";
import { isBlank, isComment, textsOf } from "./cells.ts";
import { cellWithOpenQuote } from "./doubts/quotes.ts";
import type { Suspicions } from "./doubts/rows.ts";
import { Watch } from "./doubts/watch.ts";
import { type Count, dropRest, endOfRows } from "./empty-rows.ts";
import { brokenLine, brokenQuotes, type Misfit, quoteInsideCell, wrongWidth } from "./faults.ts";
import { type Head, isMostlyRows } from "./head.ts";
import { type CsvOptions, MAX_COLUMNS } from "./options.ts";
import type { Row, RowReader, Rows, Taker } from "./rows.ts";
import { endOfRecord, type Lessons, Scanner } from "./scanner.ts";

export interface TableState<State> {
  readonly rows: State;
  readonly lessons: Lessons;
  readonly suspicions: Suspicions;
  padded?: Count;
  dropped?: Count;
  /** The rows being read are part of a run of empty ones that was too long to hold back. */
  inEmptyRun?: boolean;
}

/** Column names multiply a row. Windows shrink, so that one gives no more than about this much JSON. */
const JSON_PER_WINDOW = 2 ** 22;

/** With its tape, a window of this size stays in the processor's cache from one step to the next. */
const CACHED_BYTES = 2 ** 16;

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
  window!: Window;

  constructor(width: number) {
    this.cells = new Int32Array(width);
  }

  /** Made once, so that a row costs no closure. */
  readonly write = (out: JsonBuffer): void => this.window.reader.write(this, out);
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
    header: Uint8Array,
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
    this.#watch = options.strict || !ledger.checks ? undefined : new Watch(ledger, head, header, state.suspicions);
    const jsonPerByte = (layout?.gaps.reduce((sum, gap) => sum + gap.length, 0) ?? 0) / head.width;
    this.#windowBytes = Math.min(ledger.windowBytes, CACHED_BYTES, Math.ceil(JSON_PER_WINDOW / jsonPerByte));
  }

  read(): void {
    const ledger = this.#ledger;
    const { text, last, maxRecordBytes, places, context } = ledger;
    const { dialect, strict, header } = this.#head;
    const source = { text, base: places.offsetOf(0), last, maxRecordBytes, meter: context.meter };
    const scanner = new Scanner(source, dialect, strict, this.#state.lessons);
    const lines = endOfLines(text, ledger.at, last);
    // The row that sets the width is kept even if it is empty.
    const least = header || ledger.count > 0 ? 0 : Math.min(nextLine(text, ledger.at), lines);
    const end = strict ? lines : Math.max(endOfRows(ledger, lines, dialect, this.#state), least);

    for (let size = this.#windowBytes; ledger.at < end && !ledger.full; ) {
      const start = ledger.at;
      const found = scanner.scan(start, end, size);
      if (found.kind === "cut short") return;
      if (found.kind === "records") this.#readWindow(found.tape, start, found.end);
      else if (found.kind === "too wide") this.#rejectWide(start, found.end, found.width);
      else if (ledger.skips && found.kind !== "long line") this.#rejectLine(start);
      else if (found.kind === "broken") ledger.fail(start, [brokenQuotes(ledger, this.#head, start, found.at)]);
      else throw recordTooLarge(places.lineOf(start), maxRecordBytes, found.kind === "long quote");
      size = nextSize(ledger.at - start, this.#windowBytes);
    }
    if (last && !ledger.full) this.#state.dropped = dropRest(ledger, dialect);
  }

  #rejectLine(start: number): void {
    const ledger = this.#ledger;
    const row = ledger.count + 1;
    ledger.reject(start, endOfLine(ledger.text, start), () => [brokenLine(ledger, this.#head, start, row)]);
    ledger.at = nextLine(ledger.text, start);
  }

  #readWindow(tape: Tape, base: number, end: number): void {
    const ledger = this.#ledger;
    let reader: RowReader | undefined;
    try {
      const note = (one: Note): void =>
        ledger.note(one.offset === undefined ? one : { ...one, offset: base + one.offset });
      reader = this.#rows.reader(this.#state.rows, tape, note, ledger.settled);
      const window = { tape, base, end, reader };
      const taker = this.#takerFor(tape, base);
      const last = tape.after(ROOT);
      this.#watch?.begin(tape, base, end, this.#state.lessons.lenient);
      let [record, misquoted] = [tape.firstChild(ROOT), ROOT];
      for (; record < last && !ledger.full; record = tape.after(record)) {
        if (misquoted < record) misquoted = this.#nextMisquoted(tape, record);
        if (taker) {
          const [from, before] = [record, ledger.count];
          record = reader.takeRun?.(taker, from, misquoted) ?? taker.take(tape, from, misquoted);
          this.#watch?.rows(from, record, before);
          if (record === last) break;
        }
        if (!this.#readRecord(window, record, record === misquoted)) return;
      }
      ledger.finishWindow(tape, base, record < last ? base + tape.startOf(record) : end);
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
      ledger.fail(base, moved([error.fault], base));
    } finally {
      reader?.release?.();
      tape.release();
    }
  }

  #takerFor(tape: Tape, base: number): Taker | undefined {
    const [ledger, writer] = [this.#ledger, this.#writer];
    if (!writer) return undefined;
    return {
      take: (values, from, to) => ledger.acceptRun(writer, values, base, from, to),
      lineOf(offset) {
        ledger.places.countOn(tape, base, base + offset);
        return ledger.places.lineOf(base + offset);
      },
    };
  }

  /** With errors=skip, a row is rejected, and not just doubted, if a quote opens in one cell and closes in another. */
  #nextMisquoted(tape: Tape, from: number): number {
    const last = tape.after(ROOT);
    if (!this.#ledger.skips || !this.#state.lessons.lenient) return last;
    let record = from;
    while (record < last && cellWithOpenQuote(tape, record, this.#head.dialect) < 0) record = tape.after(record);
    return record;
  }

  /** Reads a record that compiled code has left, and says whether those after it on the tape still stand. */
  #readRecord(window: Window, record: number, misquoted: boolean): boolean {
    const { tape, base, reader } = window;
    const ledger = this.#ledger;
    const { width, strict } = this.#head;
    if (isComment(tape, record) || (!strict && width > 1 && isBlank(tape, record))) return true;

    this.#row ??= new CurrentRow(width);
    const row = this.#row;
    let count = 0;
    for (let cell = tape.firstChild(record), end = tape.after(record); cell < end; cell = tape.after(cell))
      if (count++ < width) row.cells[count - 1] = cell;
    if (count > width || (count < width && this.#options.ragged === "error"))
      return this.#rejectMisfit(window, record, count);

    row.count = count;
    row.number = ledger.count + 1;
    row.start = tape.startOf(record);
    row.window = window;
    const start = base + row.start;
    const faults = misquoted
      ? [quoteInsideCell(tape, cellWithOpenQuote(tape, record, this.#head.dialect), row.number)]
      : reader.check?.(row);
    if (faults) return this.#rejectRow(window, record, faults);
    ledger.accept(start, row.write);
    this.#watch?.rows(record, tape.after(record), row.number - 1);
    if (count < width) {
      this.#state.padded ??= { rows: 0, place: ledger.places.of(start) };
      this.#state.padded.rows++;
    }
    return true;
  }

  #rejectRow({ tape, base, end }: Window, record: number, faults: readonly Fault[]): true {
    const last = base + endOfRecord(tape, record, end - base);
    this.#ledger.reject(base + tape.startOf(record), last, () => moved(faults, base));
    return true;
  }

  #rejectMisfit({ tape, base, end: windowEnd }: Window, record: number, width: number): boolean {
    const ledger = this.#ledger;
    const [start, end] = [base + tape.startOf(record), base + endOfRecord(tape, record, windowEnd - base)];
    if (ledger.skips && width <= MAX_COLUMNS && this.#hasSwallowedRows(start, end)) {
      this.#rejectLine(start);
      return false;
    }
    this.#reject({ start, end, width, cells: () => (width > MAX_COLUMNS ? [] : textsOf(tape, record)) });
    return true;
  }

  #rejectWide(start: number, end: number, width: number): void {
    this.#reject({ start, end, width, cells: () => [] });
    this.#ledger.at = nextLine(this.#ledger.text, end);
  }

  #reject(misfit: Misfit): void {
    const [ledger, head] = [this.#ledger, this.#head];
    const row = ledger.count + 1;
    ledger.reject(misfit.start, misfit.end, () => [
      wrongWidth(ledger, head, { ...misfit, row }, plural(head.width, "field")),
    ]);
  }

  /** Whether a record's later lines are good rows by themselves, so that a stray quote must have joined them. */
  #hasSwallowedRows(start: number, end: number): boolean {
    const { text } = this.#ledger;
    const second = nextLine(text, start);
    return second < end && isMostlyRows(text.subarray(second, end), this.#head);
  }
}
