import * as layout from "./layout.ts";
import { Tape } from "./tape.ts";

const { BRANCH, ENTRY, LINK } = layout;

/**
 * The captures of remembered results. They are moved off the tape, where a link takes their place, so using a result
 * again copies nothing. What is moved holds links to the results inside it, so no capture is moved twice.
 */
export class Shelf {
  readonly #tape: Tape;
  readonly #kept: Tape;

  constructor(tape: Tape) {
    this.#tape = tape;
    this.#kept = new Tape(tape.text, tape.shapes);
  }

  get length(): number {
    return this.#kept.length;
  }

  /** Moves the tape's entries from `first` on to the end of the shelf. */
  take(first: number): void {
    this.#kept.append(this.#tape, first, this.#tape.length);
    this.#tape.length = first;
  }

  /** Puts a stretch of the shelf on the tape, as one entry. */
  link(from: number, to: number): void {
    if (from < to) this.#tape.push(LINK, from, to);
  }

  /** Replaces every link on the tape with its captures, so that no reader meets one. `spend` is told of the work. */
  unlink(spend: (entries: number) => void): void {
    if (this.length === 0) return;
    const tape = this.#tape;
    let at = this.length;
    this.take(0);
    const { ints } = this.#kept;
    let end = this.length;
    /** Where the innermost branch of the current stretch ends, or -1, and its new entry. */
    let [closesAt, branch] = [-1, 0];
    /** The values of those two for the branches around it, and of all four for the stretches around this one. */
    const outer: number[] = [];
    for (;;) {
      if (at === closesAt) {
        tape.close(branch, 0);
        branch = outer.pop() as number;
        closesAt = outer.pop() as number;
      } else if (at === end) {
        if (outer.length === 0) return;
        closesAt = outer.pop() as number;
        end = outer.pop() as number;
        at = outer.pop() as number;
      } else if (ints[at] === LINK) {
        outer.push(at + ENTRY, end, closesAt);
        closesAt = -1;
        end = ints[at + 2];
        at = ints[at + 1];
        spend((end - at) / ENTRY);
      } else {
        if (ints[at] & BRANCH) {
          outer.push(closesAt, branch);
          closesAt = at + ints[at + 2];
          branch = tape.length;
        }
        tape.push(ints[at], ints[at + 1], ints[at + 2]);
        at += ENTRY;
      }
    }
  }
}
