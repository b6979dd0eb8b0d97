import { ENTRY } from "../output/layout.ts";
import { type Tape, TapeFull } from "../output/tape.ts";
import { CHECKPOINT, strideFor } from "../run/checkpoints.ts";
import { Memo } from "../run/memo.ts";
import type { Meter } from "../run/meter.ts";
import { resetRegisters, TUNING, type Tuning } from "../run/registers.ts";
import type { Plan } from "../verify/plan.ts";
import { compileModule, isTrap, type Module } from "../wasm/platform.ts";
import { filterBit, IMPORTS } from "./accounting.ts";
import { LOG, LOG_CHECKPOINTS, SENTINEL, Slot, TEXT, Trapped, UNKNOWN } from "./addresses.ts";
import { generateRecognizer } from "./recognizer.ts";
import { type Host, LARGEST, Workspace } from "./workspace.ts";

/** The input is near the depth limit, or past what the native stack or a workspace holds. The interpreter must decide. */
export const GAVE_UP = -2;

/** Compiling takes about as long as interpreting this many bytes, for each part of the grammar. */
const BYTES_A_PART = 100;

const IMPORT_NAMES = Object.keys(IMPORTS);

const states = new WeakMap<Plan, { bytes: number; compiled?: Compiled | null }>();

/**
 * The plan's code, to run on this many bytes. There is none where WebAssembly is missing or, if `adaptive`, until the
 * plan has had enough input in all.
 */
export function compiledFor(plan: Plan, bytes: number, adaptive = false): Compiled | undefined {
  let state = states.get(plan);
  if (!state) {
    state = { bytes: 0 };
    states.set(plan, state);
  }
  state.bytes += bytes;
  if (state.compiled === undefined && (!adaptive || state.bytes > BYTES_A_PART * plan.parts.length))
    state.compiled = compile(plan) ?? null;
  return state.compiled ?? undefined;
}

/** With a `meter`, the code counts its steps, which only tests need. */
export function compile(plan: Plan, meter?: Meter): Compiled | undefined {
  const module = compileModule(() => generateRecognizer(plan, meter !== undefined));
  return module && new Compiled(plan, module, meter);
}

export class Compiled {
  readonly #plan: Plan;
  readonly #module: Module;
  readonly #meter: Meter | undefined;
  /** Attempts that cannot begin are passed over. The interpreter enters them, and may open this many levels before it fails. */
  readonly #depthMargin: number;
  /** Bytes of tape to make room for, for each byte of text. It grows with what the grammar has needed. */
  #density = 12;

  constructor(plan: Plan, module: Module, meter?: Meter) {
    this.#plan = plan;
    this.#module = module;
    this.#meter = meter;
    const opensEmpty = plan.parts.filter(
      ({ node, children }) => node.kind === "nest" && node.deep && children[0].mayBeEmpty,
    );
    this.#depthMargin = opensEmpty.length;
  }

  /** Fills the tape from its text, and gives where the match ends, -1 if there is none, or `GAVE_UP`. */
  match(tape: Tape, start: number, maxDepth: number, tuning: Tuning): number {
    const { length } = tape.text;
    if (maxDepth < this.#depthMargin) return GAVE_UP;
    for (;;) {
      const room = Math.min(this.#density * length + 2 ** 16, 4 * tape.limit);
      const workspace = Workspace.take(tape, this.#plan.slots.length > 0 ? length + 1 : 0, room);
      if (!workspace) return GAVE_UP;
      const end = this.#run(workspace, tape, start, maxDepth, tuning);
      if (end !== undefined) return end;
      tape.length = tape.ints.length - (tape.ints.length % ENTRY);
      if (tape.length + ENTRY > tape.limit) throw new TapeFull(tape);
      this.#density = Math.max(this.#density, (16 * tape.length) / Math.max(length, 1));
      tape.release();
      if (workspace.bytes.length === LARGEST) return GAVE_UP;
    }
  }

  /** Gives nothing if the tape is full. */
  #run(workspace: Workspace, tape: Tape, start: number, maxDepth: number, tuning: Tuning): number | undefined {
    const { registers, tapeAt } = workspace;
    resetRegisters(registers, start, maxDepth - this.#depthMargin, tuning);
    registers[Slot.trapped] = Trapped.tapeFull;
    registers[Slot.stride] = strideFor(tape.text.length);
    registers[Slot.checkpoints] = 0;
    const table = this.#plan.backtracks || this.#meter ? this.#host(workspace, tape, tuning) : undefined;
    if (table) workspace.host = table.host;
    try {
      const end = workspace.exportsOf(this.#module, IMPORT_NAMES).match(start, tape.text.length, tapeAt);
      if (end < 0) return -1;
      tape.length = (registers[Slot.top] - tapeAt) / 4;
      table?.finish();
      return end;
    } catch (error) {
      if (error instanceof RangeError) return GAVE_UP;
      if (error !== NO_ROOM && !isTrap(error)) throw error;
      const trapped: number = registers[Slot.trapped];
      return trapped === Trapped.tapeFull ? undefined : trapped === Trapped.committed ? -1 : GAVE_UP;
    }
  }

  /** The memo table as the code sees it: with addresses for entries, and with its filter. Most parses never make one. */
  #host({ bytes, registers, tapeAt }: Workspace, tape: Tape, tuning: Tuning): { host: Host; finish(): void } {
    const filter = registers[Slot.filter];
    let memo: Memo | undefined;
    /** The table, with the tape ending at `top`, which is 0 where nothing is captured. */
    const upTo = (top: number): Memo => {
      tape.length = entryAt(top);
      if (!memo) bytes.fill(0, filter, filter + tape.text.length + 1);
      memo ??= new Memo(this.#plan, tape, registers, tuning, this.#meter);
      return memo;
    };
    const entryAt = (address: number): number => Math.max(address - tapeAt, 0) / 4;
    const top = (): number => tapeAt + 4 * tape.length;
    const host: Host = {
      recall(key, position, from, depth) {
        const table = upTo(from);
        const entry = table.find(key, position, depth);
        if (entry === 0) return UNKNOWN;
        if (tape.length + ENTRY > tape.ints.length) throw NO_ROOM;
        const result = table.reuse(entry, depth);
        registers[Slot.top] = top();
        return result;
      },
      keep(key, position, result, first, from, height) {
        upTo(from).keep(key, position, result, entryAt(first), height);
        bytes[filter + position] |= filterBit(key);
        return top();
      },
      enter(key, position, from, depth) {
        upTo(from).enter(key, position, depth);
        bytes[filter + position] |= filterBit(key);
      },
      leave(count, position, from) {
        const table = upTo(from);
        for (let left = 0; left < count; left++) table.leave(position);
        return top();
      },
      steps: (count) => this.#meter?.spend(count, 0),
    };
    return { host, finish: () => memo?.finish() };
  }

  /** The checkpoints of the latest `match` on this tape. */
  checkpointsOf({ home }: Tape): Int32Array {
    if (!(home instanceof Workspace)) return new Int32Array(0);
    const count = Math.min(home.registers[Slot.checkpoints] >>> 0, LOG_CHECKPOINTS);
    return new Int32Array(home.bytes.buffer, LOG, CHECKPOINT * count).slice();
  }

  /** For a plan that captures nothing: `match` on a stretch of a workspace's text, as if the text ended with it. */
  matcherIn(workspace: Workspace): (start: number, end: number) => number {
    const { bytes, registers } = workspace;
    const { match } = workspace.exportsOf(this.#module, IMPORT_NAMES);
    return (start, end) => {
      const beyond = bytes[TEXT + end];
      resetRegisters(registers, start, Infinity, TUNING);
      registers[Slot.stride] = 2 ** 30;
      registers[Slot.filter] = TEXT;
      workspace.host = NO_TABLE;
      bytes[TEXT + end] = SENTINEL;
      try {
        return Math.max(match(start, end, 0), -1);
      } catch (error) {
        if (isTrap(error) && registers[Slot.trapped] === Trapped.committed) return -1;
        if (error === NO_ROOM || error instanceof RangeError) return GAVE_UP;
        throw error;
      } finally {
        bytes[TEXT + end] = beyond;
      }
    };
  }
}

const NO_ROOM = Symbol("no room for what the memo table needs");

function refuse(): never {
  throw NO_ROOM;
}

const NO_TABLE: Host = { recall: () => UNKNOWN, keep: refuse, enter: refuse };
