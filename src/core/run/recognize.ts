import { type Compiled, type Compiling, compiledFor, GAVE_UP } from "../compile/compiled.ts";
import { Abort, type Fault } from "../diagnostics/diagnostic.ts";
import type { Lexer } from "../grammar/node.ts";
import type { Parser } from "../grammar/parser.ts";
import type { Shape } from "../grammar/shape.ts";
import { Tape, TapeFull } from "../output/tape.ts";
import { type Plan, planOf } from "../verify/plan.ts";
import { type Checkpoints, Shortcuts } from "./checkpoints.ts";
import { Characters, type Input } from "./input.ts";
import { Interpreter } from "./interpreter.ts";
import { dynamicBudget, Meter } from "./meter.ts";
import { TUNING, type Tuning } from "./registers.ts";
import { Tokens } from "./tokens.ts";

export const DEFAULT_MAX_DEPTH = 10_000;

export interface RecognizeOptions {
  maxDepth?: number;
  /** The offset to begin at. */
  start?: number;
  /** Accept a match that stops short of the end. */
  prefix?: boolean;
  engine?: Compiling | "interpreted";
  tuning?: Tuning;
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
  try {
    const result = run(plan, shapes, input, { ...options, start: 0 });
    return result.ok ? attempt(new Characters(text), () => overText(input, result.tape, result.end)) : result;
  } finally {
    input.release();
  }
}

function overText(input: Tokens, tokens: Tape, end: number): Recognition {
  try {
    const [tape] = input.overText(tokens, 0, input.hasLeafPayloads ? tokens.handOver(input.text) : undefined);
    tape.compiled = tokens.compiled;
    return { ok: true, tape, end: input.offsetOf(end) };
  } finally {
    tokens.release();
  }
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

/** The one place that picks an engine. */
function run(plan: Plan, shapes: readonly Shape[], input: Input, options: RecognizeOptions): Recognition {
  const dynamic = plan.strategy === "dynamic";
  const { symbols } = input;
  const { maxDepth = DEFAULT_MAX_DEPTH, start = 0, prefix = false, engine = "compiled", tuning = TUNING } = options;
  const tape = new Tape(symbols, shapes);
  const accepts = (end: number): boolean => end === symbols.length || (prefix && end >= 0);

  /** With the checkpoints of a compiled run, it only looks for the fault, which is thought to be at `near`. */
  const interpret = (checkpoints?: Checkpoints, near?: number): Recognition => {
    const meter = options.meter ?? new Meter(dynamic ? dynamicBudget(input.text.length) : Infinity);
    const shortcuts = checkpoints && new Shortcuts(checkpoints, near);
    // Text that is jumped over earns no credit, or it could all be spent on the last few bytes.
    const own = shortcuts ? { ...tuning, creditPerByte: 0 } : tuning;
    const interpreter = new Interpreter({ plan, input, tape, maxDepth, meter, tuning: own, shortcuts });
    tape.release();
    const end = interpreter.match(start, !shortcuts);
    if (accepts(end)) {
      if (dynamic) meter.spend(input.weigh(tape, 0), start);
      return shortcuts ? interpret() : { ok: true, tape, end };
    }
    const { expectations } = interpreter;
    if (end >= 0) expectations.note(end, { kind: "end" });
    // The true fault is no nearer than this one, so what was skipped before it cannot matter.
    if (shortcuts && expectations.furthest <= shortcuts.blindUpTo) return interpret(checkpoints, expectations.furthest);
    return { ok: false, fault: input.explain(expectations.toFault(input)) };
  };

  const execute = (compiled: Compiled): Recognition => {
    const end = compiled.match(tape, {
      start,
      textBytes: input.text.length,
      maxDepth,
      tuning,
      meter: engine === "counted" ? options.meter : undefined,
    });
    if (accepts(end)) return { ok: true, tape, end };
    // Input that is too deep is the usual reason for giving up, and the checkpoints lead straight to that as well.
    const checkpoints = compiled.checkpointsOf(tape);
    return interpret(end === GAVE_UP && checkpoints.log.length === 0 ? undefined : checkpoints);
  };

  const result = attempt(input, () => {
    try {
      if (dynamic || engine === "interpreted") return interpret();
      const compiled = compiledFor(plan, symbols.length - start, engine);
      return compiled ? execute(compiled) : interpret();
    } catch (error) {
      throw error instanceof TapeFull ? withCure(error, plan) : error;
    }
  });
  if (!result.ok) tape.release();
  return result;
}

function withCure({ fault, tag }: TapeFull, { parts }: Plan): Abort {
  const rule = parts.find((part) => part.node.kind === "capture" && part.tag === tag)?.rule ?? "start";
  return new Abort("too_costly", `${fault.message}, most of them from the rule ${rule}`, fault.offset, {
    hint: `Send less at a time. Or change the grammar: keep what ${rule} matches as one text, with $ in a grammar file or text() in the library.`,
  });
}
