import {
  countLineEnds,
  countLines,
  type Diagnostic,
  type Fault,
  isContinuation,
  locate,
  type Position,
  positions,
  type Tape,
} from "../../core/index.ts";
import { isLineEnd, startOfLine } from "./windows.ts";

/** How far an excerpt or a hint looks to each side of a fault. */
export const CONTEXT_BYTES = 400;

/** The start of the character that holds the byte at `at`. */
export function startOfCharacter(text: Uint8Array, at: number): number {
  while (at > 0 && isContinuation(text[at])) at--;
  return at;
}

/** Turns offsets in a stretch of text into places in its document. It is quickest when they come in order. */
export class Places {
  readonly #text: Uint8Array;
  /** The document's bytes before the text. */
  readonly #base: number;
  readonly #origin: { at: number; column: number };
  #counted: { at: number; line: number };
  #columned: { at: number; column: number };

  /** `place` is that of the offset `at`. */
  constructor(text: Uint8Array, at: number, place: Position) {
    this.#text = text;
    this.#base = place.offset - at;
    this.#origin = this.#columned = { at, column: place.column };
    this.#counted = { at, line: place.line };
  }

  offsetOf(at: number): number {
    return this.#base + at;
  }

  lineOf(at: number): number {
    const counted = this.#counted;
    if (at >= counted.at) counted.line += countLineEnds(this.#text, counted.at, at);
    else counted.line -= countLineEnds(this.#text, at, counted.at);
    counted.at = at;
    return counted.line;
  }

  /** Counts the lines up to `at`, on a tape of the text from `base` on. */
  countOn(tape: Tape, base: number, at: number): void {
    const from = Math.max(this.#counted.at, base);
    if (from < at) this.passed(at, this.lineOf(from) + countLines(tape, from - base, at - base));
  }

  /** For a caller that has counted lines itself. */
  passed(at: number, line: number): void {
    this.#counted = { at, line };
  }

  of(at: number): Position {
    const text = this.#text;
    const known = at >= this.#columned.at ? this.#columned : this.#origin;
    const start = startOfLine(text, at, known.at);
    let column = start > known.at ? 1 : known.column;
    for (let byte = start; byte < at; byte++) if (!isContinuation(text[byte])) column++;
    this.#columned = { at, column };
    return { line: this.lineOf(at), column, offset: this.offsetOf(at) };
  }

  /** Locates the faults of one record, none of which is before `start`. */
  locate(start: number, faults: readonly Fault[]): Diagnostic[] {
    const place = this.of(start);
    const midLine = start > 0 && !isLineEnd(this.#text[start - 1]);
    const from = midLine ? startOfCharacter(this.#text, Math.max(start - CONTEXT_BYTES, 0)) : start;
    const text = this.#text.subarray(from);
    const near = midLine ? positions(text, [start - from])(start - from) : { line: 1, column: 1, offset: 0 };
    const move = (found: Position): void => {
      if (found.line === near.line) found.column += place.column - near.column;
      found.line += place.line - near.line;
      found.offset += place.offset - near.offset;
    };
    const errors = locate(text, moved(faults, -from));
    for (const error of errors) {
      move(error);
      if (error.openedAt) move(Object.assign(error, { openedAt: { ...error.openedAt } }).openedAt);
    }
    return errors;
  }
}

/** The faults, as seen in a text that starts `by` bytes earlier. */
export const moved = (faults: readonly Fault[], by: number): Fault[] =>
  faults.map((fault) =>
    fault.openedAt === undefined
      ? { ...fault, offset: fault.offset + by }
      : { ...fault, offset: fault.offset + by, openedAt: fault.openedAt + by },
  );
