import { compiledFor, GAVE_UP } from "../compile/compiled.ts";
import { muted } from "../grammar/node.ts";
import type { Parser } from "../grammar/parser.ts";
import { Tape } from "../output/tape.ts";
import { planOf } from "../verify/plan.ts";
import { Checkpoints } from "./checkpoints.ts";
import { Characters } from "./input.ts";
import { Interpreter } from "./interpreter.ts";
import { Meter } from "./meter.ts";

/**
 * For trying a grammar over characters, without nesting, at many places in a text. It gives where the match ends, or
 * -1, as if the text stopped at `end`. It is quick on a tape's text, until that is released, and slow on bare bytes
 * and on the tape of an interpreted parse, where it takes the `meter`'s steps.
 */
export function matcher(
  parser: Parser,
  meter = new Meter(),
): (source: Tape | Uint8Array) => (start: number, end?: number) => number {
  const node = muted(parser.node);
  return (source) => {
    const text = source instanceof Tape ? source.text : source;
    const plan = planOf(node);
    const compiled = compiledFor(plan, 0);
    const checkpoints = new Checkpoints(text.length);
    return (start, end = text.length) => {
      const tape = new Tape(text.subarray(0, end), plan.shapes);
      const run = { plan, input: new Characters(tape.text), tape, maxDepth: Infinity, meter };
      const found = compiled?.(tape, start, Infinity, checkpoints) ?? GAVE_UP;
      return found === GAVE_UP ? new Interpreter(run).match(start, false) : found;
    };
  };
}
