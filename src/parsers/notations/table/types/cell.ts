import {
  DEFAULT_MAX_DEPTH,
  decode,
  encode,
  Matcher,
  type Meter,
  type Parser,
  type Tape,
} from "../../../../core/index.ts";

/** A grammar for cells, in one part or several. It remembers where the text it last read keeps it, to save a look-up a cell. */
export class CellGrammar {
  readonly over: ReturnType<typeof Matcher.of>;
  lastSource = -1;
  slot = 0;

  constructor(...parts: Parser[]) {
    this.over = Matcher.of(...parts);
  }
}

/** What it costs to verify a grammar, at least and by its size, and to start the interpreter on it. */
const [STEPS_A_GRAMMAR, STEPS_A_PART] = [50_000, 500];
const STEPS_A_MATCH = 25;

/** How cells are read. With a meter, as for a stranger's schema, their grammars are interpreted and never compiled. */
export class Engine {
  readonly maxDepth: number;
  readonly meter: Meter | undefined;
  #paidFor: Set<CellGrammar> | undefined;

  constructor(maxDepth = DEFAULT_MAX_DEPTH, meter?: Meter) {
    this.maxDepth = maxDepth;
    this.meter = meter;
  }

  bind(grammar: CellGrammar, text: Tape | Uint8Array): Matcher {
    if (!this.meter) return grammar.over(text);
    const matcher = grammar.over(bytesOf(text), this.meter);
    this.#paidFor ??= new Set();
    if (!this.#paidFor.has(grammar)) this.spend(Math.max(STEPS_A_GRAMMAR, STEPS_A_PART * matcher.size), 0);
    this.#paidFor.add(grammar);
    return matcher;
  }

  /** Counts work that no grammar does. */
  spend(steps: number, offset: number): void {
    if (!this.meter) return;
    this.meter.steps += steps;
    if (this.meter.steps > this.meter.budget) throw this.meter.exhausted(offset);
  }
}

const bytesOf = (text: Tape | Uint8Array): Uint8Array => (text instanceof Uint8Array ? text : text.text);

let sources = 0;

/** A text that cells lie in: a window of the document, or one cell alone. */
export class Source {
  readonly text: Uint8Array;
  readonly engine: Engine;
  readonly #given: Tape | Uint8Array;
  readonly #id = sources++;
  readonly #matchers: Matcher[] = [];
  #slots: Map<CellGrammar, number> | undefined;

  /** Grammars run compiled on the text of a tape, and are interpreted on bare bytes. */
  constructor(text: Tape | Uint8Array, engine: Engine) {
    this.#given = text;
    this.text = bytesOf(text);
    this.engine = engine;
  }

  match(grammar: CellGrammar, start: number, end: number): number {
    this.engine.spend(STEPS_A_MATCH, start);
    return this.matcherOf(grammar).match(start, end);
  }

  matcherOf(grammar: CellGrammar): Matcher {
    if (grammar.lastSource !== this.#id) this.#bind(grammar);
    return this.#matchers[grammar.slot];
  }

  #bind(grammar: CellGrammar): void {
    this.#slots ??= new Map();
    grammar.slot = this.#slots.get(grammar) ?? this.#matchers.push(this.engine.bind(grammar, this.#given)) - 1;
    grammar.lastSource = this.#id;
    this.#slots.set(grammar, grammar.slot);
  }
}

const NOTHING = new Uint8Array(0);

/** Bytes that are being put together. */
export class Draft {
  bytes = NOTHING;
  length = 0;

  byte(byte: number): void {
    if (this.length === this.bytes.length) {
      const old = this.bytes;
      this.bytes = new Uint8Array(Math.max(48, 2 * old.length));
      this.bytes.set(old);
    }
    this.bytes[this.length++] = byte;
  }

  copy(text: Uint8Array, start = 0, end = text.length): void {
    for (let at = start; at < end; at++) this.byte(text[at]);
  }
}

/**
 * A stretch of bytes: first a cell as it was written, then its value. Most cells are their value already and stay
 * where they are. The others are written again in the draft. One `Cell` serves a whole column, so none makes garbage.
 */
export class Cell {
  source: Source;
  text: Uint8Array;
  start = 0;
  end: number;
  readonly #draft = new Draft();

  constructor(source: Source) {
    this.source = source;
    this.text = source.text;
    this.end = source.text.length;
  }

  static of(text: string, engine: Engine): Cell {
    return new Cell(new Source(encode(text), engine));
  }

  moveTo(source: Source, start: number, end: number): void {
    this.source = source;
    this.become(source.text, start, end);
  }

  /** Where the grammar's match ends, or -1. The end of the cell is the end of its input. */
  match(grammar: CellGrammar, from: number): number {
    return this.source.match(grammar, from, this.end);
  }

  is(grammar: CellGrammar): boolean {
    return this.source.match(grammar, this.start, this.end) === this.end;
  }

  /** If the whole cell matches, what tells where each of the grammar's parts ends. */
  split(grammar: CellGrammar): Matcher | undefined {
    return this.is(grammar) ? this.source.matcherOf(grammar) : undefined;
  }

  /** An empty draft of the value. The cell stays as it is until `adopt`. */
  draft(): Draft {
    this.#draft.length = 0;
    return this.#draft;
  }

  adopt(): true {
    return this.become(this.#draft.bytes, 0, this.#draft.length);
  }

  become(text: Uint8Array, start = 0, end = text.length): true {
    this.text = text;
    this.start = start;
    this.end = end;
    return true;
  }

  equals({ text, start, end }: Cell): boolean {
    if (end - start !== this.end - this.start) return false;
    for (let at = start; at < end; at++) if (text[at] !== this.text[at - start + this.start]) return false;
    return true;
  }

  toString(): string {
    return decode(this.text, this.start, this.end);
  }
}

export const ZERO = 0x30;

export const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** The whole number that the digits in a stretch spell. Other bytes are passed over. */
export function digitsIn(text: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) if (isDigit(text[at])) value = 10 * value + text[at] - ZERO;
  return value;
}
