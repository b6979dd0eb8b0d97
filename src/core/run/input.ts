import type { Fault } from "../diagnostics/diagnostic.ts";
import { decode, widthOf } from "../grammar/utf8.ts";
import type { Tape } from "../output/tape.ts";

/** What an engine reads, and how its positions relate to the text. */
export interface Input {
  readonly text: Uint8Array;
  /** The text itself, or a byte for each token. */
  readonly symbols: Uint8Array;
  offsetOf(position: number): number;
  foundAt(position: number): string | null;
  /** The entries from `from` on, with positions in the text: their tape, and the first one's index on it. */
  overText(tape: Tape, from: number): [Tape, number];
  /** The fault to report, given the one found among the symbols. */
  explain(fault: Fault): Fault;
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

  overText(tape: Tape, from: number): [Tape, number] {
    return [tape, from];
  }

  explain(fault: Fault): Fault {
    return fault;
  }
}
