import type { Fault } from "../diagnostics/diagnostic.ts";
import { BRANCH, Kind } from "../grammar/shape.ts";
import { decode } from "../grammar/utf8.ts";
import { after, ENTRY, KIND_BITS, KIND_MASK, Tape } from "../output/tape.ts";
import { Characters, type Input } from "./input.ts";

/** Stands for text that is no token. No grammar expects it, so an earlier mistake is still reported first. */
const NO_TOKEN = 127;
/** Characters of a token that an error quotes. */
const QUOTED = 40;

/** A lexer's tokens, read off its tape. */
export class Tokens implements Input {
  readonly text: Uint8Array;
  readonly symbols: Uint8Array;
  /** Gives up the lexer's tape. */
  readonly release: () => void;
  readonly #cells: Int32Array;
  /** Each token's entry on the lexer's tape. */
  readonly #entries: Int32Array;
  readonly #end: number;
  readonly #whyStopped: () => Fault;

  /** The lexer got as far as `end`. `whyStopped` is its own error, asked for only if that is short of the text's end. */
  constructor(tape: Tape, end: number, whyStopped: () => Fault) {
    const { text, cells, length, shapes } = tape;
    this.release = () => tape.release();
    let count = 0;
    for (let entry = 0; entry < length; entry = after(cells, entry)) count++;
    this.text = text;
    this.symbols = new Uint8Array(end < text.length ? count + 1 : count).fill(NO_TOKEN);
    this.#entries = new Int32Array(count);
    for (let token = 0, entry = 0; token < count; token++, entry = after(cells, entry)) {
      this.symbols[token] = (shapes[cells[entry] >> KIND_BITS] as { symbol: number }).symbol;
      this.#entries[token] = entry;
    }
    this.#cells = cells;
    this.#end = end;
    this.#whyStopped = whyStopped;
  }

  offsetOf(token: number): number {
    return token < this.#entries.length ? this.#cells[this.#entries[token] + 1] : this.#end;
  }

  foundAt(token: number): string | null {
    if (token >= this.#entries.length) return new Characters(this.text).foundAt(this.#end);
    const start = this.offsetOf(token);
    const found = [...decode(this.text, start, Math.min(this.#endOf(token), start + 4 * (QUOTED + 1)))];
    return found.length > QUOTED ? `${found.slice(0, QUOTED).join("")}…` : found.join("");
  }

  explain(fault: Fault): Fault {
    if (fault.offset < this.#end || this.#end === this.text.length) return fault;
    // Inside a token that was begun, such as an unclosed string, the lexer knows more.
    const inside = this.#whyStopped();
    return inside.offset > fault.offset ? inside : fault;
  }

  overText({ cells, length, shapes }: Tape, from: number): [Tape, number] {
    const tape = new Tape(this.text, shapes);
    /** For each open branch, where it ends on the old tape and where it is on the new. */
    const open: number[] = [];
    for (let entry = from; entry < length; ) {
      const [tag, start, end] = [cells[entry], cells[entry + 1], cells[entry + 2]];
      if ((tag & KIND_MASK) === Kind.payload) this.#copyPayload(start, tape);
      else {
        if (tag & BRANCH) open.push(end, tape.length);
        tape.push(
          tag,
          this.offsetOf(start),
          end > start && !(tag & BRANCH) ? this.#endOf(end - 1) : this.offsetOf(start),
        );
      }
      entry += ENTRY;
      for (; open.length > 0 && open[open.length - 2] === entry; open.length -= 2)
        tape.cells[open[open.length - 1] + 2] = tape.length;
    }
    return [tape, 0];
  }

  /** A token's last child is the position of its end. */
  #endOf(token: number): number {
    return this.#cells[after(this.#cells, this.#entries[token]) - 1];
  }

  #copyPayload(token: number, tape: Tape): void {
    const cells = this.#cells;
    const payload = this.#entries[token] + ENTRY;
    const shift = tape.length - payload;
    for (let entry = payload, end = after(cells, payload); entry < end; entry += ENTRY)
      tape.push(cells[entry], cells[entry + 1], cells[entry + 2] + (cells[entry] & BRANCH ? shift : 0));
  }
}
