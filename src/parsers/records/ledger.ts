import {
  type Diagnostic,
  decode,
  encode,
  type Fault,
  type JsonBuffer,
  type Position,
  type RowLayout,
  RowWriter,
  type Tape,
} from "../../core/index.ts";
import { type Context, MAX_REPORTS, type Note, type Options, type Warning } from "../document/entry.ts";
import { Places } from "./places.ts";
import { WINDOW_BYTES } from "./windows.ts";

/** A bad record: where it starts, its text without the line end, and what is wrong with it. */
export interface Reject {
  line: number;
  text: string;
  errors: Diagnostic[];
}

export interface RecordContext extends Context {
  maxRecordBytes?: number;
  /** For tests, which show that it changes no answer. */
  windowBytes?: number;
  onReject?(reject: Reject): void;
}

/** What has been found in a document so far. Plain data. */
export interface Tally {
  /** What a bad record does: it is listed, or it fails the document, after a search for more or at once. */
  readonly onError: "skip" | "search" | "stop";
  /** This is the first pass over the document, which alone gives the verdict and the warnings. */
  readonly checks: boolean;
  accepted: number;
  rejected: number;
  firstRejectLine: number;
  errors: Diagnostic[];
  /** The document has failed, and no more records need be read. */
  failed: boolean;
  warnings: Warning[];
  detected: Options;
  /** What the format settled in the checking pass. */
  settled?: unknown;
}

export const newTally = (onError: Tally["onError"], checks: boolean, settled?: unknown): Tally => ({
  onError,
  checks,
  accepted: 0,
  rejected: 0,
  firstRejectLine: 0,
  errors: [],
  failed: false,
  warnings: [],
  detected: {},
  settled,
});

/** Where records are written. For NDJSON, both go to one buffer. */
export interface Output {
  readonly ndjson: boolean;
  readonly values?: JsonBuffer;
  readonly rejects?: JsonBuffer;
  /** Reading pauses once a buffer is this long. */
  readonly enough: number;
}

/** A stretch of a document's text. What comes before `at` has been read, and is there for excerpts. */
export interface Stretch {
  readonly text: Uint8Array;
  readonly at: number;
  readonly place: Position;
  /** The document ends with it. */
  readonly last: boolean;
}

const COMMA = 0x2c;
const [LINE_OPENS, LINE_CLOSES, VALUE_KEY] = ['{"line":', "}\n", ',"value":'];
const CLOSING_BYTES = encode(LINE_CLOSES);

/** What listing a reject costs, in steps of the interpreter. Counting it lets the event loop give the work up. */
const REJECT_STEPS = 500;

/** A format reads one stretch of text from this, and reports here what it finds. All offsets are in `text`. */
export class Ledger {
  readonly text: Uint8Array;
  readonly last: boolean;
  /** Where the next record starts. */
  at: number;
  readonly places: Places;
  readonly context: RecordContext;
  readonly maxRecordBytes: number;
  readonly windowBytes: number;
  readonly #tally: Tally;
  readonly #output: Output;

  constructor({ text, at, place, last }: Stretch, tally: Tally, output: Output, context: RecordContext) {
    this.text = text;
    this.at = at;
    this.last = last;
    this.places = new Places(text, at, place);
    this.context = context;
    this.maxRecordBytes = context.maxRecordBytes ?? Infinity;
    this.windowBytes = Math.min(context.windowBytes ?? WINDOW_BYTES, this.maxRecordBytes);
    this.#tally = tally;
    this.#output = output;
  }

  get skips(): boolean {
    return this.#tally.onError === "skip";
  }

  get checks(): boolean {
    return this.#tally.checks;
  }

  /** Whether each value must be written on one line. */
  get ndjson(): boolean {
    return this.#output.ndjson;
  }

  /** The records so far, good and bad. */
  get count(): number {
    return this.#tally.accepted + this.#tally.rejected;
  }

  get settled(): unknown {
    return this.#tally.settled;
  }

  /** Whether good records are wanted, or only counted. */
  get writes(): boolean {
    return this.#output.values !== undefined && (this.skips || this.#tally.rejected === 0);
  }

  /** Whether reading may be taken up again in another stretch. If so, the text will be gone. */
  get resumes(): boolean {
    return this.#output.enough < Infinity;
  }

  /** No more records are wanted for now. */
  get full(): boolean {
    const { values, rejects, enough } = this.#output;
    return this.#tally.failed || (values?.length ?? 0) >= enough || (rejects?.length ?? 0) >= enough;
  }

  /** Takes the good record that starts at `start`. `write` is called if its value is wanted. */
  accept(start: number, write: (out: JsonBuffer) => void): void {
    if (this.writes) {
      const out = this.#output.values as JsonBuffer;
      if (this.#output.ndjson) out.json(LINE_OPENS + this.places.lineOf(start) + VALUE_KEY);
      else if (this.#tally.accepted > 0) out.byte(COMMA);
      write(out);
      if (this.#output.ndjson) out.raw(CLOSING_BYTES);
    }
    this.#tally.accepted++;
  }

  /** For `acceptRun`: writes values of this layout as records. */
  writerOf({ fields, gaps }: RowLayout): RowWriter {
    const [before, after] = this.#output.ndjson ? [VALUE_KEY, LINE_CLOSES] : ["", ","];
    const framed = gaps.with(0, before + gaps[0]);
    framed[framed.length - 1] += after;
    return new RowWriter({ fields, gaps: framed, beforeLine: this.#output.ndjson ? LINE_OPENS : undefined });
  }

  /**
   * Takes the records from the entry `from` up to `to`, on a tape of the text from `base` on, in compiled code.
   * It gives the entry at which it stopped, which is before `to` if that has another width than the writer's.
   */
  acceptRun(writer: RowWriter, tape: Tape, base: number, from: number, to: number): number {
    const { values, ndjson } = this.#output;
    const out = this.writes ? values : undefined;
    const offset = tape.startOf(from);
    const numbered = ndjson && out !== undefined;
    const cursor = { entry: from, rows: 0, offset, line: numbered ? this.places.lineOf(base + offset) : 0 };
    if (out && !ndjson && this.#tally.accepted > 0) out.byte(COMMA);
    if (out) writer.write(out, tape, cursor, to);
    else writer.pass(tape, cursor, to);
    if (numbered) this.places.passed(base + cursor.offset, cursor.line);
    else out?.dropComma();
    this.#tally.accepted += cursor.rows;
    return cursor.entry;
  }

  /** Moves on to `end`, once the records before it have been taken from a tape of the text from `base` on. */
  finishWindow(tape: Tape, base: number, end: number): void {
    // The next stretch needs its line, and lines are counted far more quickly on a tape.
    if (!this.last) this.places.countOn(tape, base, end);
    this.at = end;
  }

  /** Takes the bad record from `start` up to `end`. Explaining is costly, so it is done only for a reader. */
  reject(start: number, end: number, explain: () => readonly Fault[]): void {
    const tally = this.#tally;
    const { rejects, ndjson } = this.#output;
    const listed = this.skips && (rejects !== undefined || this.context.onReject !== undefined);
    // With errors=skip, the errors are for the case that no record is good.
    const kept = tally.checks && tally.errors.length < MAX_REPORTS && !(this.skips && tally.accepted > 0);
    if (tally.rejected++ === 0 && tally.checks) tally.firstRejectLine = this.places.lineOf(start);
    if (tally.onError === "stop") tally.failed = true;
    if (!listed && !kept) return;

    this.context.meter?.spend(REJECT_STEPS, 0);
    const errors = this.places.locate(start, explain());
    if (kept) tally.errors.push(...errors.slice(0, MAX_REPORTS - tally.errors.length));
    if (!listed) return;
    const reject = { line: this.places.lineOf(start), text: decode(this.text, start, end), errors };
    this.context.onReject?.(reject);
    if (!ndjson && tally.rejected > 1) rejects?.byte(COMMA);
    rejects?.json(ndjson ? `${JSON.stringify(reject)}\n` : JSON.stringify(reject));
  }

  /** Refuses the document for faults from `start` on, after which nothing can be read. They are reported alone. */
  fail(start: number, faults: readonly Fault[]): undefined {
    this.#tally.errors = this.places.locate(start, faults.slice(0, MAX_REPORTS));
    this.#tally.failed = true;
  }

  note({ code, message, offset }: Note): void {
    if (this.#tally.warnings.length < MAX_REPORTS)
      this.warn(offset === undefined ? { code, message } : { code, message, ...this.places.of(offset) });
  }

  warn(warning: Warning): void {
    if (this.#tally.warnings.length < MAX_REPORTS) this.#tally.warnings.push(warning);
  }

  /** Reports options that the format has settled for itself. */
  detect(options: Options | undefined): void {
    Object.assign(this.#tally.detected, options);
  }

  /** For a format in which no later fault can displace those found: ends the search once there are enough. */
  stopIfEnough(): void {
    if (!this.skips && this.#tally.errors.length >= MAX_REPORTS) this.#tally.failed = true;
  }
}
