import { has } from "../grammar/char-set.ts";
import { codePointAt, widthOf } from "../grammar/utf8.ts";
import type { Tape } from "../output/tape.ts";
import type { Checkpoints } from "../run/checkpoints.ts";
import { Memo, UNKNOWN } from "../run/memo.ts";
import { type Part, reachable } from "../verify/graph.ts";
import type { Plan } from "../verify/plan.ts";
import { Generator } from "./generate.ts";

/** Fills the tape from its text, and returns where the match ends, -1 if there is none, or `GAVE_UP`. */
export type Compiled = (tape: Tape, start: number, maxDepth: number, checkpoints: Checkpoints) => number;

/** The input is near the depth limit or past what the native stack holds, so the interpreter must decide. */
export const GAVE_UP = -2;

/** Compiling takes about as long as interpreting this many bytes, for each part of the grammar. */
const BYTES_A_STEP = 50;

const COMMITTED = Symbol("a committed parser failed");
const DEEP = Symbol("the depth limit is near");

const states = new WeakMap<Plan, { bytes: number; compiled?: Compiled | null }>();

/**
 * The plan's code, to run on this many bytes. There is none where code generation is forbidden or, if
 * `adaptive`, until the plan has had enough input in all.
 */
export function compiledFor(plan: Plan, bytes: number, adaptive = false): Compiled | undefined {
  let state = states.get(plan);
  if (!state) {
    state = { bytes: 0 };
    states.set(plan, state);
  }
  state.bytes += bytes;
  if (state.compiled === undefined && (!adaptive || state.bytes > BYTES_A_STEP * plan.parts.length))
    state.compiled = compile(plan);
  return state.compiled ?? undefined;
}

function startsWith(bytes: Uint8Array, position: number, literal: Uint8Array): boolean {
  for (let at = 0; at < literal.length; at++) if (bytes[position + at] !== literal[at]) return false;
  return true;
}

function compile(plan: Plan): Compiled | null {
  const runtime = { has, codePointAt, widthOf, startsWith, UNKNOWN, COMMITTED, DEEP };
  let run: (...state: [Tape, number, number, Checkpoints, Memo | undefined]) => number;
  try {
    const generator = new Generator(plan);
    const { source, root } = generator.generate();
    const { constants } = generator.tests;
    run = new Function("runtime", "constants", link(source, root, Object.keys(runtime), constants.length))(
      runtime,
      constants,
    );
  } catch (error) {
    if (error instanceof EvalError || error instanceof RangeError) return null;
    throw error;
  }

  const margin = depthMargin(plan);
  return (tape, start, maxDepth, checkpoints) => {
    try {
      const limit = Math.min(maxDepth, 2 ** 29) - margin;
      return limit < 0
        ? GAVE_UP
        : Math.max(run(tape, start, limit, checkpoints, plan.slots > 0 ? new Memo() : undefined), -1);
    } catch (error) {
      if (error === COMMITTED) return -1;
      if (error === DEEP || error instanceof RangeError) return GAVE_UP;
      throw error;
    }
  };
}

/**
 * Generated code passes over attempts that cannot begin. The interpreter enters them, and may open nests
 * before it fails: those that open without consuming, and those inside a lookahead.
 */
function depthMargin({ parts }: Plan): number {
  const nests = ({ node }: Part): boolean => node.kind === "nest" && node.deep;
  const ahead = reachable(
    parts.filter(({ node }) => node.kind === "look"),
    ({ children }) => children,
  );
  return parts.filter((part) => nests(part) && part.children[0].mayBeEmpty).length + [...ahead].filter(nests).length;
}

/** Generated code never calls a grammar's callbacks, so it cannot be entered twice and may keep its state outside. */
const link = (functions: string, root: string, runtime: string[], constants: number): string => `"use strict";
const { ${runtime.join(", ")} } = runtime;
${Array.from({ length: constants }, (_, index) => `const k${index} = constants[${index}];`).join("\n")}
var bytes, view, cells, memo, checkpoints, top = 0, maxDepth = 0, stride = 0;
${functions}
return (tape, start, limit, log, table) => {
  bytes = tape.text, view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length), cells = tape.ints, memo = table, checkpoints = log, top = 0, maxDepth = limit, stride = log.stride;
  try {
    return ${root}(start, 0);
  } finally {
    tape.length = top;
    bytes = view = cells = memo = checkpoints = undefined;
  }
};`;
