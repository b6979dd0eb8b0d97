import { Abort, type Meter, matcher, ROOT, recognize, type Tape } from "../../../core/index.ts";
import { CR, cutAtLine, isLineEnd, LF, nextLine, WINDOW_BYTES, withLineEnd } from "../../records/windows.ts";
import { trimCells } from "./cells.ts";
import type { Dialect } from "./dialect.ts";
import { MAX_COLUMNS } from "./options.ts";
import { grammarFor, type Use } from "./variants.ts";

/** What scanning has learnt about a document. Plain data. */
export interface Lessons {
  /** A record has strayed from RFC 4180. Until one does, no unquoted cell holds a quote, and none need be looked for. */
  lenient: boolean;
  /**
   * A record that ran over several lines broke at this offset in the document. One that starts on any of those lines,
   * and has a quote open at the line's end, reads the rest exactly as that did. Knowing so keeps the time linear.
   */
  brokenAt: number;
}

export const noLessons = (): Lessons => ({ lenient: false, brokenAt: 0 });

export interface Source {
  readonly text: Uint8Array;
  /** The document's bytes before the text. */
  readonly base: number;
  /** The document ends with the text. */
  readonly last: boolean;
  readonly maxRecordBytes: number;
  readonly meter?: Meter;
  readonly engine?: "adaptive";
}

/** What is found at an offset. */
export type Found =
  /** One record or more, up to `end`. The tape's offsets count from the first, and the caller releases it. */
  | { kind: "records"; tape: Tape; end: number }
  /** A record whose quotes go wrong at `at`, or before it. */
  | { kind: "broken"; at: number }
  /** A record of more cells than any table has, which ends at `end`, before its line end. */
  | { kind: "too wide"; width: number; end: number }
  /** A line, or a quote that is still open, passes the limit for one record. */
  | { kind: "long line" | "long quote" }
  /** A record that goes on past the text. */
  | { kind: "cut short" };

/** A tape takes up to twelve times the bytes of its text. So in a window this long, only one record goes on it. */
const LONG_BYTES = 2 ** 20;

/** Finds records a window at a time, and never has to explain an error for it. */
export class Scanner {
  readonly #source: Source;
  readonly #dialect: Dialect;
  readonly #strict: boolean;
  readonly #lessons: Lessons;
  /** Room for lines with a quote before them. A new buffer for each would leave a long record's size in garbage. */
  #quoted: Buffer | undefined;

  constructor(source: Source, dialect: Dialect, strict: boolean, lessons: Lessons = noLessons()) {
    this.#source = source;
    this.#dialect = dialect;
    this.#strict = strict;
    this.#lessons = lessons;
  }

  /** Reads about `size` bytes of the whole lines from `start` up to `end`, or as many more as the first record needs. */
  scan(start: number, end: number, size: number): Found {
    const { text, base, last, maxRecordBytes } = this.#source;
    const lessons = this.#lessons;
    for (let stop = cutAtLine(text, start, size, end); ; ) {
      if (stop - start > maxRecordBytes) return { kind: "long line" };
      const lines = text.subarray(start, stop);
      const isLong = lines.length > LONG_BYTES && lines[0] !== this.#dialect.comment.charCodeAt(0);
      // Adding a line end would copy a long window.
      const window = isLong ? lines : withLineEnd(lines);
      if (!isLong) {
        const { tape, end: length } = this.#match(lessons.lenient ? "lenientRecords" : "strictRecords", window);
        if (length > 0) return this.#records(tape, Math.min(start + length, stop));
        tape.release();
      }

      const part = this.#match(this.#strict ? "strictPart" : "lenientPart", window);
      const isWhole = part.end < window.length ? isLineEnd(window[part.end]) : isLong && this.#endsClosed(part.tape);
      const width = isWhole && isLong ? this.#countCells(part.tape, part.end) : 0;
      part.tape.release();
      if (!isWhole && part.end < window.length) return this.#broken(start + part.end);
      if (isWhole) {
        // The lenient grammar reads every whole record, so it is the strict one that has stopped.
        if (!isLong && (lessons.lenient || this.#strict)) throw new Error("a whole record was not read");
        lessons.lenient = !this.#strict;
        if (!isLong) continue;
        if (width > MAX_COLUMNS) return { kind: "too wide", width, end: start + part.end };
        const { tape } = this.#match("longRecord", window.subarray(0, nextLine(window, part.end)));
        return this.#records(tape, nextLine(text, start + part.end));
      }

      // A quote is open at the end of the window.
      if (base + nextLine(text, start) <= lessons.brokenAt) return { kind: "broken", at: start };
      if (stop === end && last) return this.#broken(text.length);
      const wider = stop === end ? stop : this.#widen(start, stop, end);
      if (wider - start > maxRecordBytes) {
        this.#broken(stop);
        return { kind: "long quote" };
      }
      if (wider === stop) return { kind: "cut short" };
      stop = wider;
    }
  }

  #records(tape: Tape, end: number): Found {
    if (this.#dialect.spaces === "all") trimCells(tape);
    return { kind: "records", tape, end };
  }

  /** Whether the one record that is a tape's text ends with no quote open. */
  #endsClosed(tape: Tape): boolean {
    const { text } = tape;
    return !isLineEnd(text[text.length - 1]) && matcher(grammarFor("longRecord", this.#dialect))(tape)(0) >= 0;
  }

  /** The width of the record that a tape's text has up to `end`, found without putting its cells on a tape. */
  #countCells(tape: Tape, end: number): number {
    const nextCell = matcher(grammarFor("cellAndDelimiter", this.#dialect))(tape);
    let width = 0;
    for (let at = 0; at >= 0; at = nextCell(at, end)) width++;
    return width;
  }

  /** Twice the window or more, within the limit for a record; but at least one more line. */
  #widen(start: number, stop: number, end: number): number {
    const { text, maxRecordBytes } = this.#source;
    const cut = (from: number, size: number): number =>
      cutAtLine(text, from, Math.min(size, start + maxRecordBytes - from), end);
    // Each long window takes memory of its own, so the record's end is first sought in short ones.
    let reach = stop;
    for (let isOpen = stop - start >= WINDOW_BYTES; isOpen && reach < end; ) {
      const next = cut(reach, WINDOW_BYTES);
      if (next - start > maxRecordBytes || next - reach > LONG_BYTES) break;
      isOpen = this.#staysOpen(text.subarray(reach, next));
      reach = next;
    }
    return Math.max(reach, cut(stop, stop - start));
  }

  /** Whether a quote is open after these lines, if one is before them. */
  #staysOpen(lines: Uint8Array): boolean {
    const quote = Buffer.from(this.#dialect.quote);
    this.#quoted ??= Buffer.allocUnsafe(quote.length + LONG_BYTES);
    this.#quoted.set(quote);
    this.#quoted.set(lines, quote.length);
    const window = withLineEnd(this.#quoted.subarray(0, quote.length + lines.length));
    const { tape, end } = this.#match(this.#strict ? "strictPart" : "lenientPart", window);
    tape.release();
    return end === window.length;
  }

  #broken(at: number): Found {
    this.#lessons.brokenAt = Math.max(this.#lessons.brokenAt, this.#source.base + at);
    return { kind: "broken", at };
  }

  /** These grammars match the text they are given, if only its first 0 bytes. So a failure is a limit, and ends the document. */
  #match(use: Use, window: Uint8Array): { tape: Tape; end: number } {
    const { meter, engine } = this.#source;
    const result = recognize(grammarFor(use, this.#dialect), window, { prefix: true, meter, engine });
    if (!result.ok) throw new Abort("too_costly", result.fault.message, 0);
    return result;
  }
}

/** Where a record on a tape ends, before its line end. `end` is where the tape's last record ends, after its own. */
export function endOfRecord(tape: Tape, record: number, end: number): number {
  const { text } = tape;
  const next = tape.after(record) < tape.after(ROOT) ? tape.startOf(tape.after(record)) : end;
  if (!isLineEnd(text[next - 1])) return next;
  return text[next - 1] === LF && text[next - 2] === CR && next - 2 >= tape.startOf(record) ? next - 2 : next - 1;
}
