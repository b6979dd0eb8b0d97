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
 * For trying a grammar over characters, without nesting, at many places in a text. It gives where
 * the match ends, or -1, and sets up once what `recognize` sets up for each call.
 */
export function matcher(parser: Parser): (text: Uint8Array) => (start: number) => number {
  const node = muted(parser.node);
  return (text) => {
    const plan = planOf(node);
    const tape = new Tape(text, plan.shapes);
    const compiled = compiledFor(plan, 0);
    const checkpoints = new Checkpoints(text.length);
    const run = { plan, input: new Characters(text), tape, maxDepth: Infinity, meter: new Meter() };
    return (start) => {
      const end = compiled?.(tape, start, Infinity, checkpoints) ?? GAVE_UP;
      return end === GAVE_UP ? new Interpreter(run).match(start, false) : end;
    };
  };
}
