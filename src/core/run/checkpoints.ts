import type { Part } from "../verify/graph.ts";
import { BYTES_A_TEST, CHEAP } from "../verify/infer-costs.ts";

/** In a deterministic grammar, no failure that the parse recovers from lies further ahead than this. */
const REACH = CHEAP * BYTES_A_TEST;

/**
 * How far the loops of a compiled parse got, noted every `stride` bytes. If it fails, the interpreter
 * need not go over those iterations again to explain why.
 */
export class Checkpoints {
  readonly stride: number;
  /** In the order reached: the loop's id, where it began, and where one of its iterations ended. */
  readonly #log: number[] = [];

  constructor(length: number) {
    this.stride = Math.max(2 * REACH, length >> 12);
  }

  /** Returns `reached`. Nested loops each note the same stretch, so the log has a cap; past it, errors are only slower. */
  add(loop: number, start: number, reached: number): number {
    if (this.#log.length < 3 * 2 ** 16) this.#log.push(loop, start, reached);
    return reached;
  }

  /** The checkpoints that are safely before the furthest one. */
  shortcuts(): Shortcuts {
    const log = this.#log;
    let furthest = 0;
    for (let at = 0; at < log.length; at += 3) if (log[at + 2] > log[furthest + 2]) furthest = at;
    const shortcuts = new Shortcuts();
    for (let at = 0; at < furthest; at += 3)
      if (log[at + 2] + REACH < log[furthest + 2]) shortcuts.add(log[at], log[at + 1], log[at + 2]);
    return shortcuts;
  }
}

export class Shortcuts {
  /** A failure that was skipped may lie as far as this. An error found beyond it is therefore the true one. */
  blindUpTo = -1;
  readonly #byStart = new Map<number, Map<number, number>>();

  add(loop: number, start: number, reached: number): void {
    this.#byStart.set(start, (this.#byStart.get(start) ?? new Map()).set(loop, reached));
  }

  /** Where a loop that begins at `start` may go on from. */
  from(loop: Part, start: number): number | undefined {
    const reached = this.#byStart.get(start)?.get(loop.id);
    if (reached !== undefined) this.blindUpTo = Math.max(this.blindUpTo, reached + REACH);
    return reached;
  }
}
