import { satisfies } from "../grammar/grade.ts";
import { GrammarError } from "../grammar/grammar-error.ts";
import type { Node, NodeOf } from "../grammar/node.ts";
import { nodeOf } from "../grammar/parser.ts";
import type { Shape } from "../grammar/shape.ts";
import { readValue } from "../output/read-value.ts";
import { Slicer } from "../output/slicer.ts";
import type { Tape } from "../output/tape.ts";
import { findLexer } from "../verify/find-lexer.ts";
import { buildParts, type Part } from "../verify/graph.ts";
import { findUnsound, type Plan, tagCaptures } from "../verify/plan.ts";
import type { Input } from "./input.ts";
import type { Meter } from "./meter.ts";

/** What checking a new node costs, in steps. */
const CHECKING = 25;

/** Turns the parsers that `bind` callbacks return during one parse into checked parts. */
export class Continuations {
  readonly #parts = new WeakMap<Node, Part>();
  readonly #slicer: Slicer;
  readonly #plan: Plan;
  readonly #input: Input;
  readonly #meter: Meter;

  constructor(plan: Plan, input: Input, meter: Meter) {
    for (const part of plan.parts) this.#parts.set(part.node as Node, part);
    meter.steps += plan.parts.length;
    this.#slicer = new Slicer(input.text);
    this.#plan = plan;
    this.#input = input;
    this.#meter = meter;
  }

  /** Takes the operand's captures, which begin at `from`, off the tape, and returns what its value leads to. */
  after({ next, grade }: NodeOf<"bind">, tape: Tape, from: number): Part {
    this.#meter.spend(this.#input.weigh(tape, from), tape.startOf(from));
    const parser = next(readValue(...this.#input.overText(tape, from), this.#slicer));
    tape.length = from;
    const node = nodeOf(parser);
    if (!satisfies(parser.grade, grade)) {
      const [actual, declared] = [parser.grade, grade].map((each) => JSON.stringify(each));
      throw new GrammarError("wrong_grade", `bind's callback returned a parser graded ${actual}, not ${declared}`);
    }

    const added = buildParts(node, this.#parts);
    this.#meter.steps += CHECKING * added.length;
    const [unsound] = findUnsound(added);
    if (unsound) throw unsound;
    findLexer(added, this.#plan);
    // A dynamic parse has its own copy of the shapes, to add to.
    tagCaptures(added, tape.shapes as Shape[]);
    return this.#parts.get(node) as Part;
  }
}
