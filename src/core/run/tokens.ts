import type { Fault } from "../diagnostics/diagnostic.ts";
import type { TokenShape } from "../grammar/shape.ts";
import { decode } from "../grammar/utf8.ts";
import { ENTRY } from "../output/layout.ts";
import { Tape } from "../output/tape.ts";
import { Characters, type Input, QUOTED, shortened, weigh } from "./input.ts";

/** Stands for text that is no token. No grammar expects it, so an earlier mistake is still reported first. */
const NO_TOKEN = 127;

/** A lexer's tokens, read off its tape. */
export class Tokens implements Input {
  readonly text: Uint8Array;
  readonly symbols: Uint8Array;
  /** Gives up the lexer's tape. */
  readonly release: () => void;
  /** If so, each entry over tokens is one entry over the text, and can be overwritten by it. */
  readonly hasLeafPayloads: boolean;
  readonly #lexed: Tape;
  /** Each token's entry on the lexer's tape. */
  readonly #entries: Int32Array;
  readonly #end: number;
  readonly #whyStopped: () => Fault;

  /** The lexer got as far as `end`. `whyStopped` is its own error, asked for only if that is short of the text's end. */
  constructor(tape: Tape, end: number, whyStopped: () => Fault) {
    const { text, length } = tape;
    this.release = () => tape.release();
    let [count, widest] = [0, 0];
    for (let entry = 0; entry < length; entry = tape.after(entry), count++)
      widest = Math.max(widest, tape.after(entry) - entry);
    this.hasLeafPayloads = widest <= 3 * ENTRY;
    this.text = text;
    this.symbols = new Uint8Array(end < text.length ? count + 1 : count).fill(NO_TOKEN);
    this.#entries = new Int32Array(count);
    for (let token = 0, entry = 0; token < count; token++, entry = tape.after(entry)) {
      this.symbols[token] = (tape.shapeOf(entry) as TokenShape).symbol;
      this.#entries[token] = entry;
    }
    this.#lexed = tape;
    this.#end = end;
    this.#whyStopped = whyStopped;
  }

  offsetOf(token: number): number {
    return token < this.#entries.length ? this.#lexed.startOf(this.#entries[token]) : this.#end;
  }

  foundAt(token: number): string | null {
    if (token >= this.#entries.length) return new Characters(this.text).foundAt(this.#end);
    const start = this.offsetOf(token);
    return shortened([...decode(this.text, start, Math.min(this.#endOf(token), start + 4 * (QUOTED + 1)))]);
  }

  shownAt(token: number): string {
    if (token < this.#entries.length) return this.foundAt(token) as string;
    return new Characters(this.text).shownAt(this.#end, []);
  }

  explain(fault: Fault): Fault {
    if (fault.offset < this.#end || this.#end === this.text.length) return fault;
    // Inside a token that was begun, such as an unclosed string, the lexer knows more.
    const inside = this.#whyStopped();
    return inside.offset > fault.offset ? inside : fault;
  }

  weigh(tokens: Tape, from: number): number {
    return weigh(tokens, from, (first, end) => (end > first ? this.#endOf(end - 1) - this.offsetOf(first) : 0));
  }

  overText(tokens: Tape, from: number, into?: Tape): [Tape, number] {
    const tape = into ?? new Tape(this.text, tokens.shapes, new Int32Array(tokens.length - from));
    /** For each open branch, where it ends on the old tape and where it is on the new. */
    const open: number[] = [];
    for (let entry = from; entry < tokens.length; ) {
      const first = tokens.startOf(entry);
      if (tokens.kindOf(entry) === "payload") this.#copyPayload(first, tape);
      else {
        if (!tokens.isLeaf(entry)) open.push(tokens.after(entry), tape.length);
        const last = tokens.isLeaf(entry) ? tokens.endOf(entry) - 1 : -1;
        tape.push(tokens.ints[entry], this.offsetOf(first), last >= first ? this.#endOf(last) : this.offsetOf(first));
      }
      entry += ENTRY;
      for (; open.length > 0 && open[open.length - 2] === entry; open.length -= 2) tape.close(open[open.length - 1], 0);
    }
    return [tape, 0];
  }

  /** A token ends with its last entry: itself, or the position that is its last child. */
  #endOf(token: number): number {
    return this.#lexed.endOf(this.#lexed.after(this.#entries[token]) - ENTRY);
  }

  #copyPayload(token: number, tape: Tape): void {
    const { ints } = this.#lexed;
    const whole = this.#entries[token];
    const payload = this.#lexed.isLeaf(whole) ? whole : this.#lexed.firstChild(whole);
    for (let entry = payload, end = this.#lexed.after(payload); entry < end; entry += ENTRY)
      tape.push(ints[entry], ints[entry + 1], ints[entry + 2]);
  }
}
