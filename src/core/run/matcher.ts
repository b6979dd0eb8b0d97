import { compiledFor } from "../compile/compiled.ts";
import { type Stretches, UNDECIDED } from "../compile/stretches.ts";
import { Workspace } from "../compile/workspace.ts";
import { captured, muted, sequenceOf } from "../grammar/node.ts";
import type { Parser } from "../grammar/parser.ts";
import type { Grid } from "../output/grid.ts";
import { ENTRY } from "../output/layout.ts";
import { Tape } from "../output/tape.ts";
import { type Plan, planOf } from "../verify/plan.ts";
import { Characters } from "./input.ts";
import { Interpreter } from "./interpreter.ts";
import { Meter } from "./meter.ts";
import { TUNING } from "./registers.ts";

const NOTHING = new Int32Array(0);
/** Where the first part's end is, on a tape that has a list of the parts. */
const FIRST_END = ENTRY + 2;
const STRIDE = ENTRY;
/** Starting the interpreter takes as long as interpreting this many bytes. */
const BYTES_A_START = 16;

/**
 * Tries a grammar over characters, without nesting, at many places in a text. It is quick on a tape's text, until that
 * is released, once the grammar has been used enough to be worth compiling. Otherwise, as on bare bytes and on the tape
 * of an interpreted parse, it is slow and takes the `meter`'s steps.
 */
export class Matcher {
  readonly #plan: Plan;
  readonly #tape: Tape;
  readonly #meter: Meter;
  #home: unknown;
  #compiled: Stretches | undefined;
  /** The tape of the latest match, and the offset from which it counts. */
  #captures: Int32Array = NOTHING;
  #base = 0;

  private constructor(plan: Plan, source: Tape | Uint8Array, meter = new Meter()) {
    this.#plan = plan;
    this.#tape = source instanceof Tape ? source : new Tape(source, plan.shapes);
    this.#meter = meter;
  }

  /** For the grammar that is these parts in turn. */
  static of(...parts: Parser[]): (source: Tape | Uint8Array, meter?: Meter) => Matcher {
    const leaves = parts.map(({ node }) => captured({ kind: "text" }, muted(node)));
    const node = parts.length === 1 ? muted(parts[0].node) : captured({ kind: "list" }, sequenceOf(...leaves));
    return (source, meter) => new Matcher(planOf(node), source, meter);
  }

  /** How many parts the grammar's plan has, which is what verifying it has cost. */
  get size(): number {
    return this.#plan.parts.length;
  }

  /** Where the match ends, or -1, as if the text stopped at `end`. */
  match(start: number, end = this.#tape.text.length): number {
    const compiled = this.#code(end - start + BYTES_A_START);
    const found = compiled ? compiled.match(start, end) : UNDECIDED;
    if (found === UNDECIDED) return this.#interpret(start, end);
    this.#captures = (compiled as Stretches).captures;
    this.#base = 0;
    return found;
  }

  /** Where one of several parts ended. It must be asked before anything else is done with the text. */
  endOf(part: number): number {
    return this.#base + this.#captures[FIRST_END + STRIDE * part];
  }

  /**
   * Tries a whole column of a grid that was loaded from the text, and marks with 1 the rows that are known to match.
   * Where that would be no quicker than trying each, none is known.
   */
  sift(grid: Grid, column: number, known: Uint8Array): void {
    if (!this.#code(grid.rows * BYTES_A_START)?.sift(grid, column, known)) known.fill(0, 0, grid.rows);
  }

  /** The code, if the text is in a workspace and the grammar has had enough to do, with these bytes. */
  #code(bytes: number): Stretches | undefined {
    const { home } = this.#tape;
    if (home !== this.#home) {
      const compiled = home instanceof Workspace ? compiledFor(this.#plan, bytes, "adaptive") : undefined;
      this.#compiled = compiled?.stretchesIn(home as Workspace, this.#tape.text);
      this.#home = compiled && home;
    }
    return this.#compiled;
  }

  #interpret(start: number, end: number): number {
    const plan = this.#plan;
    const tape = new Tape(this.#tape.text.subarray(start, end), plan.shapes);
    const input = new Characters(tape.text);
    const run = { plan, input, tape, maxDepth: Infinity, meter: this.#meter, tuning: TUNING };
    const length = new Interpreter(run).match(0, true);
    this.#captures = tape.ints;
    this.#base = start;
    return length < 0 ? -1 : start + length;
  }
}

/** `Matcher.match`, as a function. */
export function matcher(
  parser: Parser,
  meter?: Meter,
): (source: Tape | Uint8Array) => (start: number, end?: number) => number {
  const over = Matcher.of(parser);
  return (source) => {
    const bound = over(source, meter);
    return (start, end) => bound.match(start, end);
  };
}
