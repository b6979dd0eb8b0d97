import { ENTRY, ENTRY_BYTES } from "../output/layout.ts";
import { type Tape, TapeFull } from "../output/tape.ts";
import { CHECKPOINT, type Checkpoints, strideFor } from "../run/checkpoints.ts";
import type { Meter } from "../run/meter.ts";
import { resetRegisters, type Tuning } from "../run/registers.ts";
import type { Plan } from "../verify/plan.ts";
import { compileModule, isTrap, type Module } from "../wasm/platform.ts";
import { IMPORTS } from "./accounting.ts";
import { LOG, LOG_CHECKPOINTS, Slot, Trapped } from "./addresses.ts";
import { NO_ROOM, tableFor } from "./memo-host.ts";
import { generateRecognizer } from "./recognizer.ts";
import { Stretches } from "./stretches.ts";
import { LARGEST, Workspace } from "./workspace.ts";

/** The input is near the depth limit, or past what the native stack or a workspace holds. The interpreter must decide. */
export const GAVE_UP = -2;

/** Compiling takes about as long as interpreting this many bytes, for each part of the grammar. */
const BYTES_A_PART = 100;

const IMPORT_NAMES = Object.keys(IMPORTS);

/**
 * When to compile: at once; once the plan has had enough input for that to pay; or at once, to code that takes a
 * meter's steps, which only tests need.
 */
export type Compiling = "compiled" | "adaptive" | "counted";

const states = new WeakMap<Plan, { bytes: number; plain?: Compiled | null; counted?: Compiled | null }>();

/** The plan's code, to run on this many bytes. There is none where WebAssembly is missing. */
export function compiledFor(plan: Plan, bytes: number, compiling: Compiling = "compiled"): Compiled | undefined {
  let state = states.get(plan);
  if (!state) {
    state = { bytes: 0 };
    states.set(plan, state);
  }
  state.bytes += bytes;
  const kind = compiling === "counted" ? "counted" : "plain";
  if (state[kind] === undefined && (compiling !== "adaptive" || state.bytes > BYTES_A_PART * plan.parts.length)) {
    const module = compileModule(() => generateRecognizer(plan, kind === "counted"));
    state[kind] = module ? new Compiled(plan, module) : null;
  }
  return state[kind] ?? undefined;
}

/** How to run. There is a `meter` only for counted code. */
export interface Attempt {
  readonly start: number;
  /** The length of the text that the tape will be handed over to, if its own is one of tokens. */
  readonly textBytes: number;
  readonly maxDepth: number;
  readonly tuning: Tuning;
  readonly meter?: Meter;
}

export class Compiled {
  readonly #plan: Plan;
  readonly #module: Module;
  /** Attempts that cannot begin are passed over. The interpreter enters them, and may open this many levels before it fails. */
  readonly #depthMargin: number;
  /** Bytes of tape to make room for, for each byte of text. It grows with what the grammar has needed. */
  #density = 12;

  constructor(plan: Plan, module: Module) {
    this.#plan = plan;
    this.#module = module;
    const opensEmpty = plan.parts.filter(
      ({ node, children }) => node.kind === "nest" && node.deep && children[0].mayBeEmpty,
    );
    this.#depthMargin = opensEmpty.length;
  }

  /** Fills the tape from its text, and gives where the match ends, -1 if there is none, or `GAVE_UP`. */
  match(tape: Tape, attempt: Attempt): number {
    const { length } = tape.text;
    if (attempt.maxDepth < this.#depthMargin) return GAVE_UP;
    const spare = Math.max(this.#plan.slots.length > 0 ? length + 1 : 0, attempt.textBytes - length);
    for (;;) {
      const room = Math.min(this.#density * length + 2 ** 16, 4 * tape.limit);
      const workspace = Workspace.take(tape, spare, room);
      if (!workspace) return GAVE_UP;
      const end = this.#run(workspace, tape, attempt);
      if (end !== undefined) return end;
      tape.length = tape.ints.length - (tape.ints.length % ENTRY);
      if (tape.length + ENTRY > tape.limit) throw new TapeFull(tape);
      this.#density = Math.max(this.#density, (16 * tape.length) / Math.max(length, 1));
      tape.release();
      if (workspace.bytes.length === LARGEST) return GAVE_UP;
    }
  }

  /** Gives nothing if the tape is full. */
  #run(workspace: Workspace, tape: Tape, attempt: Attempt): number | undefined {
    const { start, maxDepth, tuning, meter } = attempt;
    const { registers, tapeAt } = workspace;
    resetRegisters(registers, start, maxDepth - this.#depthMargin, tuning);
    registers[Slot.trapped] = Trapped.tapeFull;
    registers[Slot.stride] = strideFor(tape.text.length, tuning);
    registers[Slot.checkpoints] = 0;
    registers[Slot.lastEntry] = workspace.bytes.length - ENTRY_BYTES;
    const table = this.#plan.backtracks || meter ? tableFor(this.#plan, workspace, tape, attempt) : undefined;
    if (table) workspace.host = table.host;
    try {
      const end = workspace.exportsOf(this.#module, IMPORT_NAMES).match(start, tape.text.length, tapeAt);
      if (end < 0) return -1;
      tape.length = (registers[Slot.top] - tapeAt) / 4;
      table?.finish();
      return end;
    } catch (error) {
      // Remembered parts that were cut short have not passed on how deep the parse had been.
      if (table) registers[Slot.deepest] = registers[Slot.maxDepth];
      if (error instanceof RangeError) return GAVE_UP;
      if (error !== NO_ROOM && !isTrap(error)) throw error;
      const trapped: number = registers[Slot.trapped];
      return trapped === Trapped.tapeFull ? undefined : trapped === Trapped.committed ? -1 : GAVE_UP;
    }
  }

  /** The checkpoints of the latest `match` on this tape. */
  checkpointsOf({ home }: Tape): Checkpoints {
    if (!(home instanceof Workspace)) return { log: new Int32Array(0), headroom: 0 };
    const { registers, bytes } = home;
    const count = Math.min(registers[Slot.checkpoints] >>> 0, LOG_CHECKPOINTS);
    const log = new Int32Array(bytes.buffer, LOG, CHECKPOINT * count).slice();
    return { log, headroom: Math.max(registers[Slot.maxDepth] - registers[Slot.deepest], 0) };
  }

  /** For `match` on stretches of a tape's text. */
  stretchesIn(workspace: Workspace, text: Uint8Array): Stretches {
    return new Stretches(workspace, text, workspace.exportsOf(this.#module, IMPORT_NAMES), this.#plan.backtracks);
  }
}
