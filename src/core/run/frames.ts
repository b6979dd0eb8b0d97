import { Abort } from "../diagnostics/diagnostic.ts";
import type { Part } from "../verify/graph.ts";
import type { Bracket, Mark } from "./expectations.ts";

/** About 250 MB. Only recursion that is not marked as nesting can get here before the depth limit. */
const MAX_FRAMES = 2 ** 21;

/** A part that is waiting for a child. */
export class Frame implements Mark {
  part!: Part;
  /** The position, the tape's length and the mode when the part began. In a loop, the first two are the iteration's. */
  start = 0;
  top = 0;
  mode = 0;
  /** Which child is running. A `bind`'s second is what its callback returned. */
  child = 0;
  /** In a loop: how many waypoints it has opened. */
  waypoints = 0;
  /** In a nest: the bracket that was open outside it. */
  outerBracket: Bracket | undefined;
  /** In a label or a `finished`: the expectations when it began. */
  furthest = 0;
  count = 0;
}

/** The interpreter's stack. It is on the heap, so no input can overflow the native one. */
export class Frames {
  height = 0;
  readonly #frames: Frame[] = [];
  readonly #limit: number;

  constructor(maxDepth: number) {
    this.#limit = Math.min(Math.max(MAX_FRAMES, 16 * maxDepth), 8 * MAX_FRAMES);
  }

  get top(): Frame {
    return this.#frames[this.height - 1];
  }

  push(part: Part, start: number, top: number, mode: number): Frame {
    if (this.height === this.#frames.length) {
      if (this.height === this.#limit)
        throw new Abort("too_costly", `${part.rule ?? "the grammar"} recurs too deeply on this input`, start, {
          hint: "Send less at a time. Or change the grammar: write a long list as a repetition, not by recursion.",
        });
      this.#frames.push(new Frame());
    }
    const frame = this.#frames[this.height++];
    frame.part = part;
    frame.start = start;
    frame.top = top;
    frame.mode = mode;
    frame.child = 0;
    return frame;
  }
}
