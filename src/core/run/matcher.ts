import { compiledFor, GAVE_UP } from "../compile/compiled.ts";
import { Workspace } from "../compile/workspace.ts";
import { muted } from "../grammar/node.ts";
import type { Parser } from "../grammar/parser.ts";
import { Tape } from "../output/tape.ts";
import { planOf } from "../verify/plan.ts";
import { Characters } from "./input.ts";
import { Interpreter } from "./interpreter.ts";
import { Meter } from "./meter.ts";
import { TUNING } from "./registers.ts";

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
    const plan = planOf(node);
    const tape = source instanceof Tape ? source : new Tape(source, plan.shapes);
    let home: unknown;
    let compiled: ((start: number, end: number) => number) | undefined;
    return (start, end = tape.text.length) => {
      if (home !== tape.home) {
        home = tape.home;
        compiled = home instanceof Workspace ? compiledFor(plan, 0)?.matcherIn(home, tape.text) : undefined;
      }
      const found = compiled ? compiled(start, end) : GAVE_UP;
      if (found !== GAVE_UP) return found;
      const stretch = new Tape(tape.text.subarray(start, end), plan.shapes);
      const run = {
        plan,
        input: new Characters(stretch.text),
        tape: stretch,
        maxDepth: Infinity,
        meter,
        tuning: TUNING,
      };
      const length = new Interpreter(run).match(0, false);
      return length < 0 ? -1 : start + length;
    };
  };
}
