import { satisfies } from "../grammar/grade.ts";
import { GrammarError } from "../grammar/grammar-error.ts";
import type { Node, NodeOf } from "../grammar/node.ts";
import { nodeOf } from "../grammar/parser.ts";
import type { Shape } from "../grammar/shape.ts";
import { readValue } from "../output/read-value.ts";
import { Slicer } from "../output/slicer.ts";
import type { Tape } from "../output/tape.ts";
import { findLexer } from "../verify/find-lexer.ts";
import { buildSteps, type Step } from "../verify/graph.ts";
import { findUnsound, type Plan, tagCaptures } from "../verify/plan.ts";
import type { Input } from "./input.ts";
import type { Meter } from "./meter.ts";

/** What checking a new node costs, in steps. */
const CHECKING = 25;

/** Turns the parsers that `bind` callbacks return during one parse into checked steps. */
export class Continuations {
  readonly #steps = new WeakMap<Node, Step>();
  readonly #slicer: Slicer;
  readonly #plan: Plan;
  readonly #input: Input;
  readonly #meter: Meter;

  constructor(plan: Plan, input: Input, meter: Meter) {
    for (const step of plan.steps) this.#steps.set(step.node as Node, step);
    meter.steps += plan.steps.length;
    this.#slicer = new Slicer(input.text);
    this.#plan = plan;
    this.#input = input;
    this.#meter = meter;
  }

  /** Takes the operand's captures, which begin at `from`, off the tape, and returns what its value leads to. */
  after({ next, grade }: NodeOf<"bind">, tape: Tape, from: number): Step {
    const parser = next(readValue(...this.#input.overText(tape, from), this.#slicer));
    tape.length = from;
    const node = nodeOf(parser);
    if (!satisfies(parser.grade, grade)) {
      const [actual, declared] = [parser.grade, grade].map((each) => JSON.stringify(each));
      throw new GrammarError("wrong_grade", `bind's callback returned a parser graded ${actual}, not ${declared}`);
    }

    const added = buildSteps(node, this.#steps);
    this.#meter.steps += CHECKING * added.length;
    const [unsound] = findUnsound(added);
    if (unsound) throw unsound;
    findLexer(added, this.#plan);
    // A dynamic parse has its own copy of the shapes, to add to.
    tagCaptures(added, tape.shapes as Shape[]);
    return this.#steps.get(node) as Step;
  }
}
