import type { Part } from "../verify/graph.ts";
import { BYTES_A_TEST, CHEAP } from "../verify/infer-costs.ts";
import type { Tuning } from "./registers.ts";

/** An attempt that is too cheap to be accounted for fails at most this far ahead. */
const CHEAP_REACH = CHEAP * BYTES_A_TEST;

/**
 * A checkpoint is a loop's id, where it began, where one of its iterations ended, the furthest place read by then, and
 * the loop's depth.
 */
export const CHECKPOINT = 5;

/** What a compiled parse leaves behind when it fails. */
export interface Checkpoints {
  readonly log: Int32Array;
  /** How many levels deeper all of it could have run, within the limit. */
  readonly headroom: number;
}

interface Shortcut {
  readonly reached: number;
  /** How far a failure on the way there may lie. */
  readonly blind: number;
  readonly maxDepth: number;
}

/** The bytes between a loop's checkpoints. */
export const strideFor = (length: number, { checkpointBytes }: Tuning): number =>
  Math.max(checkpointBytes, length >> 12);

/** How far the loops of a compiled parse got. If it fails, the interpreter need not go over those iterations to explain why. */
export class Shortcuts {
  /** A failure that was skipped may lie as far as this. An error found beyond it is therefore the true one. */
  blindUpTo = -1;
  /** By start and loop: the furthest checkpoint, and the furthest that hides no failure at or past `before`. */
  readonly #loops = new Map<number, Map<number, { last: Shortcut; safe?: Shortcut }>>();

  /** `before` is where the error is thought to be: by default, near the furthest checkpoint. */
  constructor({ log, headroom }: Checkpoints, before = furthestIn(log)) {
    for (let at = 0; at < log.length; at += CHECKPOINT) {
      const [id, start, reached] = [log[at], log[at + 1], log[at + 2]];
      const shortcut = { reached, blind: log[at + 3] + CHEAP_REACH, maxDepth: log[at + 4] + headroom };
      const loops = this.#loops.get(start) ?? new Map();
      const loop = loops.get(id) ?? { last: shortcut };
      this.#loops.set(start, loops.set(id, loop));
      if (reached >= loop.last.reached) loop.last = shortcut;
      if (shortcut.blind < before && reached >= (loop.safe?.reached ?? start)) loop.safe = shortcut;
    }
  }

  /** Where a loop that begins at `start` may go on from. If it is `quiet`, it has no failure to hide. */
  from({ id }: Part, start: number, depth: number, quiet: boolean): number {
    const shortcut = this.#loops.get(start)?.get(id)?.[quiet ? "last" : "safe"];
    if (!shortcut || depth > shortcut.maxDepth) return start;
    if (!quiet) this.blindUpTo = Math.max(this.blindUpTo, shortcut.blind);
    return shortcut.reached;
  }
}

function furthestIn(log: Int32Array): number {
  let furthest = 0;
  for (let at = 0; at < log.length; at += CHECKPOINT) furthest = Math.max(furthest, log[at + 3]);
  return furthest;
}
