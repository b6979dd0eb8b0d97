import { CHECKPOINT } from "../run/checkpoints.ts";
import { MODE_BITS } from "../run/memo.ts";
import { type Int, pick, returns, type Statement, when } from "../wasm/code.ts";
import type { Callable, Local, ModuleBuilder } from "../wasm/module.ts";
import {
  add,
  and,
  atLeast,
  complement,
  differs,
  greater,
  less,
  loadByte,
  max,
  multiply,
  or,
  store,
  subtract,
} from "../wasm/operators.ts";
import { LOG, LOG_CHECKPOINTS, read, UNKNOWN, write } from "./addresses.ts";

// The compiled side of `run/registers.ts` and `run/memo.ts`. It calls the table only to keep a result or to use one.

export const IMPORTS = {
  /** `(key, position, top, depth)` gives a result or `UNKNOWN`, and leaves the new top in its register. */
  recall: [4, 1],
  /** `(key, position, result, first, top, height)` gives the new top. */
  keep: [6, 1],
  /** `(key, position, top, depth)` opens a waypoint. */
  enter: [4, 0],
  /** `(count, position, top)` closes that many, and gives the new top. */
  leave: [3, 1],
  /** Counts work, in the code that tests ask for. */
  steps: [1, 0],
} as const;

export type RecognizerModule = ModuleBuilder<keyof typeof IMPORTS>;

export const keyOf = (slot: number, capturing: boolean): number => (slot << MODE_BITS) | Number(capturing);

/** The filter has a byte for each position, in which this bit is set if the table may have an entry for the key. */
export const filterBit = (key: number): number => 1 << ((key >> MODE_BITS) & 7);

export const mayBeKnown = (key: number, p: Int): Int => and(loadByte(add(read("filter"), p)), filterBit(key));

export const isFresh = (p: Int): Int => greater(p, read("rereading"));

/** `rewind` of registers.ts. */
export function rewind(module: RecognizerModule, start: Local, p: Local, distance: Local): Statement {
  const overdrawn = module.define("overdrawn", [1, 0], ([position], locals) =>
    locals.ints(2, ([progress, credit]) => [
      progress.set(max(subtract(position, read("credited")), 0)),
      credit.set(add(read("credit"), multiply(read("creditPerByte"), progress))),
      write("credited", add(read("credited"), progress)),
      write("credit", max(credit, 0)),
      when(less(credit, 0), write("rereading", read("credited"))),
    ]),
  );
  return [
    distance.set(add(subtract(p, start), 1)),
    write("drift", add(read("drift"), distance)),
    write("reach", max(read("reach"), p)),
    write("credit", subtract(read("credit"), distance)),
    when(less(read("credit"), 0), overdrawn.call([p])),
  ];
}

/** `run` between `Memo.find`, `enter` and `leave`. Like `run`, it takes `p, d` and gives `p`, each with `t` if it captures. */
export function remembering(module: RecognizerModule, run: Callable, slot: number, capturing: boolean): Callable {
  const key = keyOf(slot, capturing);
  const { recall, keep } = module.host;
  const ifCapturing = <T>(value: T): T[] => (capturing ? [value] : []);
  return module.define(`remembering ${key}`, capturing ? [3, 2] : [2, 1], ([p, d, t], locals) =>
    locals.ints(5, ([result, top, clock, outerDeepest, height]) => [
      top.set(t ?? 0),
      when(mayBeKnown(key, p), [
        recall.call([key, p, top, d], result),
        when(differs(result, UNKNOWN), returns(result, ...ifCapturing(read("top")))),
      ]),
      write("drift", add(read("drift"), 1)),
      clock.set(add(p, read("drift"))),
      outerDeepest.set(read("deepest")),
      write("deepest", d),
      run.call([p, d, ...ifCapturing(t)], result, ...ifCapturing(top)),
      height.set(subtract(read("deepest"), d)),
      write("deepest", max(read("deepest"), outerDeepest)),
      // From here on, the clock holds the distance. One that has wrapped round is negative.
      clock.set(subtract(add(pick(less(result, 0), complement(result), result), read("drift")), clock)),
      when(or(atLeast(clock, read("worthRemembering")), less(clock, 0)), [
        write("drift", subtract(read("drift"), clock)),
        keep.call([key, p, result, t ?? 0, top, height], top),
      ]),
      returns(result, ...ifCapturing(top)),
    ]),
  );
}

/** Logs a checkpoint. It is not a function, since a call in a loop costs registers even when it is not made. */
export const checkpoint = (loop: number, start: Local, p: Local, depth: Int, at: Local): Statement => [
  at.set(multiply(and(read("checkpoints"), LOG_CHECKPOINTS - 1), 4 * CHECKPOINT)),
  [loop, start, p, max(read("reach"), p), depth].map((field, index) => store(at, LOG + 4 * index, field)),
  write("checkpoints", add(read("checkpoints"), 1)),
];
