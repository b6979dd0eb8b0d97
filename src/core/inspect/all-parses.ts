import { locate } from "../diagnostics/locate.ts";
import type { Parser, ValueOf } from "../grammar/parser.ts";
import { isLeaf, type Shape } from "../grammar/shape.ts";
import { readValue } from "../output/read-value.ts";
import { Slicer } from "../output/slicer.ts";
import { Tape } from "../output/tape.ts";
import { Continuations } from "../run/continuations.ts";
import { Characters, type Input } from "../run/input.ts";
import { matchSymbols, type Test } from "../run/match-symbols.ts";
import { Meter } from "../run/meter.ts";
import { type ParseResult, toText } from "../run/parse.ts";
import { attempt, tokenize } from "../run/recognize.ts";
import type { Part } from "../verify/graph.ts";
import { type Plan, planOf } from "../verify/plan.ts";

export interface AllParsesOptions {
  /** Steps to spend before the error `too_costly`. The default is a million. */
  budget?: number;
}

/**
 * Every way to parse a prefix of the input, with choice unordered and loops free to stop early. A
 * grammar is ambiguous where two have the same `rest`. There can be exponentially many, hence the budget.
 *
 * @example allParses(many(char("a")), "a") // value: [{ value: ["a"], rest: "" }, { value: [], rest: "a" }]
 */
export function allParses<P extends Parser>(
  parser: P,
  source: string | Uint8Array,
  { budget = 1_000_000 }: AllParsesOptions = {},
): ParseResult<{ value: ValueOf<P>; rest: string }[]> {
  const plan = planOf(parser.node);
  const { text, fault } = toText(source);
  const shapes = [...plan.shapes];
  const input =
    fault ?? (plan.lexer ? tokenize(plan.lexer, shapes, text, { engine: "adaptive" }) : new Characters(text));
  if ("code" in input) return { ok: false, errors: locate(text, [input]) };
  const result = attempt(input, () => ({ ok: true as const, value: search(plan, shapes, input, new Meter(budget)) }));
  return result.ok ? result : { ok: false, errors: locate(text, [result.fault]) };
}

/** What is left to do. A task returns what is left after it, or nothing if this way fails. */
type Task = () => Task | undefined;

function search(plan: Plan, shapes: Shape[], input: Input, meter: Meter): { value: unknown; rest: string }[] {
  const tape = new Tape(input.symbols, shapes);
  const slicer = new Slicer(input.text);
  const continuations = new Continuations(plan, input, meter);
  const results: { value: unknown; rest: string }[] = [];
  /** The ways not yet tried. */
  const untried: Task[] = [];
  let position = 0;

  const later = (task: Task): void => {
    const [start, top] = [position, tape.length];
    untried.push(() => {
      [position, tape.length] = [start, top];
      return task;
    });
  };

  const run =
    (part: Part, muted: boolean, then: Task): Task =>
    () => {
      const { node, children } = part;
      const [child, start, top] = [children[0], position, tape.length];
      switch (node.kind) {
        case "seq":
        case "nest":
          meter.steps += children.length;
          return children.reduceRight((next, each) => run(each, muted, next), then);
        case "choice":
          meter.steps += children.length;
          for (const alternative of children.toReversed()) later(run(alternative, muted, then));
          return undefined;
        case "loop":
          later(then);
          return run(child, muted, run(part, muted, then));
        case "look": {
          const height = untried.length;
          if (node.negated) later(then);
          return run(child, muted, () => {
            position = start;
            // Unless its value is kept, one match says all there is to know.
            if (node.negated || muted) untried.length = height;
            return node.negated ? undefined : then;
          });
        }
        case "capture":
          if (muted) return run(child, muted, then);
          tape.push(part.tag, start, 0);
          return run(child, isLeaf(node.shape), () => {
            tape.close(top, position);
            return then;
          });
        case "widen":
          return run(child, muted, () => {
            tape.widen(top, start);
            return then;
          });
        case "bind":
          return run(child, false, () => {
            // The operand's other parses need the captures that the continuation is about to write over.
            const captures = tape.ints.slice(top, tape.length);
            meter.steps += captures.length;
            untried.push(() => void tape.ints.set(captures, top));
            return run(continuations.after(node, tape, top), muted, then);
          });
        default: {
          if (child) return run(child, muted || node.kind === "mute", then);
          const width = matchSymbols(node as Test, input.symbols, position);
          if (width < 0) return undefined;
          position += width;
          return then;
        }
      }
    };

  untried.push(
    run(plan.parts[0], false, () => {
      meter.spend(input.weigh(tape, 0) + input.symbols.length - position, position);
      const rest = slicer.slice(input.offsetOf(position), input.text.length);
      results.push({ value: readValue(...input.overText(tape, 0), slicer), rest });
      return undefined;
    }),
  );
  for (let task = untried.pop(); task; task = task() ?? untried.pop())
    if (++meter.steps > meter.budget) throw meter.exhausted(position);
  return results;
}
