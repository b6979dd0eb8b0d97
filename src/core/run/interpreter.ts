import { tooDeep } from "../diagnostics/diagnostic.ts";
import { BRANCH } from "../output/layout.ts";
import type { Tape } from "../output/tape.ts";
import type { Part } from "../verify/graph.ts";
import type { Plan } from "../verify/plan.ts";
import type { Shortcuts } from "./checkpoints.ts";
import { Continuations } from "./continuations.ts";
import { Expectations } from "./expectations.ts";
import { type Frame, Frames } from "./frames.ts";
import type { Input } from "./input.ts";
import { matchSymbols } from "./match-symbols.ts";
import { Memo, UNKNOWN } from "./memo.ts";
import type { Meter } from "./meter.ts";

// The bits of a mode.
/** Failures are not reported. Results found so have memo slots of their own, or a later hit would lose an error. */
const QUIET = 1;
const MUTED = 2;
const PROBING = 4;
/** Going over a probe's match again, for its captures. The probe has reported all there is to report. */
const REPLAYING = 8;

export interface Run {
  readonly plan: Plan;
  readonly input: Input;
  readonly tape: Tape;
  readonly maxDepth: number;
  readonly meter: Meter;
  readonly shortcuts?: Shortcuts;
}

/**
 * The reference engine, and the only source of diagnostics. `enter` and `resume` each return the
 * part to run next, or nothing when the current one is over. A failed part leaves the position where
 * it failed; whoever backtracks puts it back.
 */
export class Interpreter {
  readonly expectations = new Expectations();
  private readonly run: Run;
  private readonly frames: Frames;
  private readonly memo = new Memo();
  private continuations: Continuations | undefined;
  private position = 0;
  private ok = true;
  private mode = 0;
  private depth = 0;
  private openedAt = -1;

  constructor(run: Run) {
    this.run = run;
    this.frames = new Frames(run.maxDepth);
  }

  /** Where the grammar's match from `start` ends, or -1. */
  match(start: number, capturing: boolean): number {
    const { frames } = this;
    const { meter, plan } = this.run;
    this.position = start;
    this.mode = capturing ? 0 : MUTED;
    let next: Part | undefined = plan.parts[0];
    while (next || frames.height > 0) {
      if (next) {
        if (++meter.steps > meter.budget) throw meter.exhausted(this.position);
        next = this.enter(next);
      } else {
        const frame = frames.top;
        this.mode = frame.mode;
        next = this.resume(frame);
        if (!next && frames.height > 0) frames.height--;
      }
    }
    return this.ok ? this.position : -1;
  }

  private enter(part: Part): Part | undefined {
    const { node, children } = part;
    const { mode } = this;
    switch (node.kind) {
      case "set":
      case "literal":
      case "end":
      case "empty":
      case "fail": {
        const width = matchSymbols(node, this.run.input.symbols, this.position);
        // Comparing a long literal is many steps' work.
        if (node.kind === "literal") this.run.meter.steps += node.bytes.length >> 4;
        this.ok = width >= 0;
        if (this.ok) this.position += width;
        else this.note(this.position, part);
        return undefined;
      }
      case "seq":
      case "choice":
        this.ok = node.kind === "seq";
        if (children.length > 0) this.push(part);
        else if (!this.ok) this.note(this.position, part);
        break;
      case "capture":
        if (mode & MUTED) break;
        this.push(part);
        this.run.tape.push(part.tag, this.position, 0);
        if (!(part.tag & BRANCH)) this.mode |= MUTED;
        break;
      case "mute":
      case "widen":
        if (mode & MUTED) break;
        this.push(part);
        if (node.kind === "mute") this.mode |= MUTED;
        break;
      case "loop": {
        const frame = this.push(part);
        this.position = this.run.shortcuts?.from(part, this.position) ?? this.position;
        if (this.iterate(frame)) break;
        this.frames.height--;
        return undefined;
      }
      case "label":
      case "finished": {
        if (mode & QUIET) break;
        const frame = this.push(part);
        frame.index = this.expectations.furthest;
        frame.saved = this.expectations.count;
        if (node.kind === "label" && node.opaque) this.mode |= QUIET;
        break;
      }
      case "probe":
        if (mode & PROBING) break;
        this.memo.forgetBefore(this.position);
        this.push(part);
        this.mode |= PROBING | MUTED;
        break;
      case "memo": {
        if (!(mode & PROBING)) break;
        const known = this.memo.get(this.slotOf(part), this.position);
        if (known === UNKNOWN) {
          this.push(part);
          break;
        }
        this.ok = known >= 0;
        this.position = this.ok ? known : ~known;
        return undefined;
      }
      case "bind":
        this.push(part);
        this.mode &= ~MUTED;
        break;
      case "look":
      case "commit":
      case "nest":
        this.push(part);
        break;
      case "rule":
      case "repeat":
        break;
      default:
        node satisfies never;
    }
    return children[0];
  }

  private resume(frame: Frame): Part | undefined {
    const { part } = frame;
    const { node, children } = part;
    const { tape } = this.run;
    switch (node.kind) {
      case "seq":
        return this.ok && ++frame.index < children.length ? children[frame.index] : undefined;
      case "choice":
        if (this.ok || (node.committed && this.position > frame.start)) return undefined;
        this.position = frame.start;
        tape.length = frame.top;
        return ++frame.index < children.length ? children[frame.index] : undefined;
      case "loop":
        if (!this.ok) {
          this.position = frame.saved;
          tape.length = frame.top;
          this.endLoop(frame, this.position);
          return undefined;
        }
        if (this.mode & PROBING) this.memo.set(this.slotOf(part), frame.saved, this.position);
        return this.iterate(frame) ? children[0] : undefined;
      case "capture":
        tape.close(frame.top, this.position);
        return undefined;
      case "widen":
        tape.widen(frame.top, frame.start);
        return undefined;
      case "look":
        this.position = frame.start;
        if (!node.negated) return undefined;
        this.ok = !this.ok;
        // A `bind` captures even here, and one that fails leaves its captures behind.
        tape.length = frame.top;
        return undefined;
      case "commit":
        if (this.ok) return undefined;
        this.expectations.note(this.position, node, this.openedAt);
        this.frames.height = 0;
        return undefined;
      case "nest":
        if (frame.index++ > 0) {
          if (node.deep) this.depth--;
          this.openedAt = frame.saved;
          return undefined;
        }
        if (!this.ok) return undefined;
        if (node.deep && ++this.depth > this.run.maxDepth) throw tooDeep(this.run.maxDepth, frame.start);
        frame.saved = this.openedAt;
        if (node.bracket) this.openedAt = frame.start;
        return children[1];
      case "label": {
        const tookBack = this.takeBack(frame, frame.start);
        if (tookBack || !this.ok) this.note(frame.start, part);
        return undefined;
      }
      case "finished":
        if (this.ok) this.takeBack(frame, this.position);
        return undefined;
      case "probe":
        if (!this.ok || this.mode & MUTED || frame.index++ > 0) return undefined;
        this.position = frame.start;
        this.mode |= REPLAYING;
        return children[0];
      case "memo":
        this.memo.set(this.slotOf(part), frame.start, this.ok ? this.position : ~this.position);
        return undefined;
      case "bind":
        if (!this.ok || frame.index++ > 0) return undefined;
        this.continuations ??= new Continuations(this.run.plan, this.run.input, this.run.meter);
        return this.continuations.after(node, tape, frame.top);
      default:
        return undefined;
    }
  }

  /** Begins an iteration, unless the memo table knows where the loop ends from here. */
  private iterate(frame: Frame): boolean {
    frame.saved = this.position;
    frame.top = this.run.tape.length;
    const known = this.mode & PROBING ? this.memo.get(this.slotOf(frame.part), this.position) : UNKNOWN;
    if (known !== UNKNOWN) this.endLoop(frame, known);
    return known === UNKNOWN;
  }

  private endLoop(frame: Frame, end: number): void {
    if (this.mode & PROBING) this.memo.closeLoop(this.slotOf(frame.part), frame.start, frame.saved, end);
    this.position = end;
    this.ok = true;
  }

  /** Forgets what was expected at `position` since the frame began, and says whether anything was. */
  private takeBack({ index: furthestBefore, saved: countBefore }: Frame, position: number): boolean {
    const { expectations } = this;
    const kept = furthestBefore === position ? countBefore : 0;
    if (expectations.furthest !== position || expectations.count === kept) return false;
    expectations.count = kept;
    return true;
  }

  private push(part: Part): Frame {
    return this.frames.push(part, this.position, this.run.tape.length, this.mode);
  }

  private note(position: number, { node }: Part): void {
    const nameless = node.kind === "label" && node.opaque && node.name === undefined;
    if (!(this.mode & (QUIET | REPLAYING)) && !nameless) this.expectations.note(position, node, this.openedAt);
  }

  private slotOf({ slot }: Part): number {
    return 2 * slot + (this.mode & QUIET);
  }
}
