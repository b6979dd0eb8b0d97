import type { Fault } from "../diagnostics/diagnostic.ts";
import { decode, widthOf } from "../grammar/utf8.ts";
import type { Tape } from "../output/tape.ts";
import type { Expectation } from "./expectations.ts";

/** Characters of a word or a token that an error quotes. */
export const QUOTED = 40;
const IN_WORD = /\p{ID_Continue}/u;

export const shortened = (characters: readonly string[]): string =>
  characters.length > QUOTED ? `${characters.slice(0, QUOTED).join("")}…` : characters.join("");

/** What an engine reads, and how its positions relate to the text. */
export interface Input {
  readonly text: Uint8Array;
  /** The text itself, or a byte for each token. */
  readonly symbols: Uint8Array;
  offsetOf(position: number): number;
  foundAt(position: number): string | null;
  /** What a message quotes of the text at a position before the end, where these were expected. */
  shownAt(position: number, expected: readonly Expectation[]): string;
  /** The entries from `from` on, with positions in the text: their tape, and the first one's index on it. */
  overText(tape: Tape, from: number): [Tape, number];
  /** The steps that it takes to read those entries' values, however often they hold the same text. */
  weigh(tape: Tape, from: number): number;
  /** The fault to report, given the one found among the symbols. */
  explain(fault: Fault): Fault;
}

/** One step for each entry from `from` on, and for a leaf that is read, one more for each byte that its symbols span. */
export function weigh(tape: Tape, from: number, bytesOf: (start: number, end: number) => number): number {
  let steps = 0;
  for (let entry = from; entry < tape.length; entry = tape.firstChild(entry), steps++)
    if (tape.isLeaf(entry) && tape.kindOf(entry) !== "constant")
      steps += bytesOf(tape.startOf(entry), tape.endOf(entry));
  return steps;
}

export class Characters implements Input {
  readonly text: Uint8Array;
  readonly symbols: Uint8Array;

  constructor(text: Uint8Array) {
    this.text = this.symbols = text;
  }

  offsetOf(position: number): number {
    return position;
  }

  foundAt(position: number): string | null {
    return position < this.text.length ? decode(this.text, position, position + widthOf(this.text[position])) : null;
  }

  /** The word that begins here, or the part of a literal that is right and one character more. */
  shownAt(position: number, expected: readonly Expectation[]): string {
    const ahead = [...decode(this.text, position, Math.min(position + 4 * (QUOTED + 1), this.text.length))];
    let length = 0;
    while (IN_WORD.test(ahead[length] ?? "")) length++;
    for (const node of expected)
      if (node.kind === "literal") {
        const right = [...node.text.slice(0, 2 * QUOTED)].findIndex((character, index) => character !== ahead[index]);
        length = Math.max(length, right + 1);
      }
    return shortened(ahead.slice(0, Math.max(length, 1)));
  }

  overText(tape: Tape, from: number): [Tape, number] {
    return [tape, from];
  }

  weigh(tape: Tape, from: number): number {
    return weigh(tape, from, (start, end) => end - start);
  }

  explain(fault: Fault): Fault {
    return fault;
  }
}
