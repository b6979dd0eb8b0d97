import { type Compiled, compiledFor, GAVE_UP } from "../compile/compiled.ts";
import { Abort, type Fault } from "../diagnostics/diagnostic.ts";
import type { Lexer } from "../grammar/node.ts";
import type { Parser } from "../grammar/parser.ts";
import type { Shape } from "../grammar/shape.ts";
import { borrowTape, type Tape } from "../output/tape.ts";
import { type Plan, planOf } from "../verify/plan.ts";
import { Checkpoints, type Shortcuts } from "./checkpoints.ts";
import { Characters, type Input } from "./input.ts";
import { Interpreter } from "./interpreter.ts";
import { dynamicBudget, Meter } from "./meter.ts";
import { Tokens } from "./tokens.ts";

export const DEFAULT_MAX_DEPTH = 10_000;

export interface RecognizeOptions {
  maxDepth?: number;
  /** The offset to begin at. */
  start?: number;
  /** Accept a match that stops short of the end. */
  prefix?: boolean;
  /** `compiled`, the default, compiles at once; `adaptive` only when the grammar has seen enough input for it to pay. */
  engine?: "compiled" | "adaptive" | "interpreted";
  /** Counts and limits the interpreter's steps. */
  meter?: Meter;
}

export type Recognition = { ok: true; tape: Tape; end: number } | { ok: false; fault: Fault };

/** Runs a grammar over valid UTF-8. The caller reads the tape, and should then release it. */
export function recognize(parser: Parser, text: Uint8Array, options: RecognizeOptions = {}): Recognition {
  const plan = planOf(parser.node);
  // `bind` adds to the table. The lexer shares it, since its payloads end up on the grammar's tape.
  const shapes = plan.certificate.strategy === "dynamic" ? [...plan.shapes] : plan.shapes;
  if (!plan.lexer) return run(plan, shapes, new Characters(text), options);

  const input = tokenize(plan.lexer, shapes, text, options);
  if ("code" in input) return { ok: false, fault: input };
  const result = run(plan, shapes, input, { ...options, start: 0 });
  const overText = result.ok
    ? attempt(new Characters(text), () => ({
        ok: true as const,
        tape: input.overText(result.tape, 0)[0],
        end: input.offsetOf(result.end),
      }))
    : result;
  input.release();
  return overText;
}

export function tokenize(
  lexer: Lexer,
  shapes: readonly Shape[],
  text: Uint8Array,
  options: RecognizeOptions,
): Tokens | Fault {
  const characters = new Characters(text);
  const lex = (prefix: boolean): Recognition => run(planOf(lexer.node), shapes, characters, { ...options, prefix });
  const lexed = lex(true);
  return lexed.ok ? new Tokens(lexed.tape, lexed.end, () => (lex(false) as { fault: Fault }).fault) : lexed.fault;
}

/** Turns a limit that was reached into a result. */
export function attempt<R>(input: Input, work: () => R): R | { ok: false; fault: Fault } {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Abort)) throw error;
    // A limit is reached at a symbol. A value that is refused, under `bind`, knows its place in the text.
    const { code, offset } = error.fault;
    return { ok: false, fault: { ...error.fault, offset: code === "syntax" ? offset : input.offsetOf(offset) } };
  }
}

function run(plan: Plan, shapes: readonly Shape[], input: Input, options: RecognizeOptions): Recognition {
  const dynamic = plan.strategy === "dynamic";
  const { symbols } = input;
  const { maxDepth = DEFAULT_MAX_DEPTH, start = 0, prefix = false, engine = "compiled" } = options;
  const tape = borrowTape(symbols, shapes);
  const accepts = (end: number): boolean => end === symbols.length || (prefix && end >= 0);

  const interpret = (capturing: boolean, shortcuts?: Shortcuts): Recognition => {
    const meter = options.meter ?? new Meter(dynamic ? dynamicBudget(input.text.length) : Infinity);
    const interpreter = new Interpreter({ plan, input, tape, maxDepth, meter, shortcuts });
    tape.length = 0;
    const end = interpreter.match(start, capturing);
    if (accepts(end)) return { ok: true, tape, end };
    const { expectations } = interpreter;
    if (end >= 0) expectations.note(end, { kind: "end" }, -1);
    if (shortcuts && expectations.furthest <= shortcuts.blindUpTo) return interpret(capturing);
    return { ok: false, fault: input.explain(expectations.toFault(input)) };
  };

  const execute = (compiled: Compiled): Recognition => {
    const checkpoints = new Checkpoints(symbols.length);
    const end = compiled(tape, start, maxDepth, checkpoints);
    if (end === GAVE_UP) {
      // Input that is too deep is the usual reason, and the shortcuts lead straight to it.
      const checked = interpret(false, checkpoints.shortcuts());
      return checked.ok ? interpret(true) : checked;
    }
    if (!accepts(end)) return interpret(false, checkpoints.shortcuts());
    if (tape.length <= tape.ints.length) return { ok: true, tape, end };
    // Compiled code counts the captures that did not fit, so a second run has exactly the room it needs.
    // That run may still give up: V8 can have replaced the code with some that takes more stack.
    tape.reserve(tape.length, start);
    return execute(compiled);
  };

  const result = attempt(input, () => {
    const compiled =
      dynamic || engine === "interpreted"
        ? undefined
        : compiledFor(plan, symbols.length - start, engine === "adaptive");
    return compiled ? execute(compiled) : interpret(true);
  });
  if (!result.ok) tape.release();
  return result;
}
