import { Abort } from "../diagnostics/diagnostic.ts";
import type { Part } from "../verify/graph.ts";

/** About 200 MB. Only recursion that is not marked as nesting can get here before the depth limit. */
const MAX_FRAMES = 2 ** 21;

/** A part that is waiting for a child. */
export class Frame {
  part!: Part;
  /** The position, the tape's length and the mode when the part began. */
  start = 0;
  top = 0;
  mode = 0;
  /** Which child is running. */
  index = 0;
  /** Whatever else this kind of part must remember. */
  saved = 0;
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
        throw new Abort("too_costly", "the grammar recurs too deeply on this input", start);
      this.#frames.push(new Frame());
    }
    const frame = this.#frames[this.height++];
    frame.part = part;
    frame.start = start;
    frame.top = top;
    frame.mode = mode;
    frame.index = 0;
    return frame;
  }
}
