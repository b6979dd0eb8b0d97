import type { Part } from "../verify/graph.ts";
import { BYTES_A_TEST, CHEAP } from "../verify/infer-costs.ts";
import type { Tuning } from "./registers.ts";

/** An attempt that is too cheap to be accounted for fails at most this far ahead. */
const CHEAP_REACH = CHEAP * BYTES_A_TEST;

/** A checkpoint is a loop's id, where it began, where one of its iterations ended, and the furthest place read by then. */
export const CHECKPOINT = 4;

/** The bytes between a loop's checkpoints. */
export const strideFor = (length: number, { checkpointBytes }: Tuning): number =>
  Math.max(checkpointBytes, length >> 12);

/** How far the loops of a compiled parse got. If it fails, the interpreter need not go over those iterations to explain why. */
export class Shortcuts {
  /** A failure that was skipped may lie as far as this. An error found beyond it is therefore the true one. */
  blindUpTo = -1;
  /** By start and loop: the furthest checkpoint, and the furthest that hides no failure at or past `before`. */
  readonly #loops = new Map<number, Map<number, { last: number; safe?: { reached: number; blind: number } }>>();

  /** `before` is where the error is thought to be: by default, near the furthest checkpoint. */
  constructor(log: Int32Array, before = furthestIn(log)) {
    for (let at = 0; at < log.length; at += CHECKPOINT) {
      const [id, start, reached, blind] = [log[at], log[at + 1], log[at + 2], log[at + 3] + CHEAP_REACH];
      const loops = this.#loops.get(start) ?? new Map();
      const loop = loops.get(id) ?? { last: start };
      this.#loops.set(start, loops.set(id, loop));
      loop.last = Math.max(loop.last, reached);
      if (blind < before && reached > (loop.safe?.reached ?? start)) loop.safe = { reached, blind };
    }
  }

  /** Where a loop that begins at `start` may go on from. If it is `quiet`, it has no failure to hide. */
  from({ id }: Part, start: number, quiet: boolean): number {
    const loop = this.#loops.get(start)?.get(id);
    if (quiet || !loop?.safe) return quiet && loop ? loop.last : start;
    this.blindUpTo = Math.max(this.blindUpTo, loop.safe.blind);
    return loop.safe.reached;
  }
}

function furthestIn(log: Int32Array): number {
  let furthest = 0;
  for (let at = 0; at < log.length; at += CHECKPOINT) furthest = Math.max(furthest, log[at + 3]);
  return furthest;
}
