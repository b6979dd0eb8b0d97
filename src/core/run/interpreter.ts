import { tooDeep } from "../diagnostics/diagnostic.ts";
import { BRANCH } from "../output/layout.ts";
import type { Tape } from "../output/tape.ts";
import { bare, type Part } from "../verify/graph.ts";
import { isCostlyAttempt } from "../verify/place-memos.ts";
import type { Plan } from "../verify/plan.ts";
import type { Shortcuts } from "./checkpoints.ts";
import { Continuations } from "./continuations.ts";
import { type Bracket, Expectations } from "./expectations.ts";
import { type Frame, Frames } from "./frames.ts";
import type { Input } from "./input.ts";
import { matchSymbols } from "./match-symbols.ts";
import { Memo, MODE_BITS } from "./memo.ts";
import type { Meter } from "./meter.ts";
import { Recollection } from "./recollection.ts";
import { REGISTERS, Register, resetRegisters, rewind, type Tuning } from "./registers.ts";

// The bits of a mode. Each mode has its own results in the memo table.
/** Failures are not reported. */
const QUIET = 1;
/** Nothing is captured. */
const MUTED = 2;

export interface Run {
  readonly plan: Plan;
  readonly input: Input;
  readonly tape: Tape;
  readonly maxDepth: number;
  readonly meter: Meter;
  readonly tuning: Tuning;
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
  private readonly registers = new Int32Array(REGISTERS);
  private recollection: Recollection | undefined;
  private continuations: Continuations | undefined;
  private position = 0;
  private ok = true;
  private mode = 0;
  private depth = 0;
  private bracket: Bracket | undefined;

  constructor(run: Run) {
    this.run = run;
    this.frames = new Frames(run.maxDepth);
  }

  /** Where the grammar's match from `start` ends, or -1. */
  match(start: number, capturing: boolean): number {
    const { frames } = this;
    const { meter, plan, maxDepth, tuning } = this.run;
    resetRegisters(this.registers, start, maxDepth, tuning);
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
    if (this.ok) this.recollection?.memo.finish();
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
      case "loop":
        this.position = this.run.shortcuts?.from(part, this.position, this.depth, (mode & QUIET) > 0) ?? this.position;
        this.push(part).waypoints = 0;
        break;
      case "label":
      case "finished": {
        if (mode & QUIET) break;
        const frame = this.push(part);
        frame.furthest = this.expectations.furthest;
        frame.count = this.expectations.count;
        if (node.kind === "label" && node.opaque) this.mode |= QUIET;
        break;
      }
      case "memo": {
        if (this.position > this.registers[Register.rereading]) break;
        const known = this.recall(part);
        if (known !== undefined) return this.finish(known);
        this.push(part);
        break;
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
        return this.ok && ++frame.child < children.length ? children[frame.child] : undefined;
      case "choice":
        if (this.ok || (node.committed && this.position > frame.start)) return undefined;
        this.goBack(frame);
        tape.length = frame.top;
        return ++frame.child < children.length ? children[frame.child] : undefined;
      case "loop":
        if (this.ok && this.iterate(frame)) return children[0];
        if (!this.ok) {
          this.goBack(frame);
          tape.length = frame.top;
        }
        for (; frame.waypoints > 0; frame.waypoints--) this.recollection?.leave(this.position, this.bracket);
        return this.finish(this.position);
      case "capture":
        tape.close(frame.top, this.position);
        return undefined;
      case "widen":
        if (this.ok) tape.widen(frame.top, frame.start);
        return undefined;
      case "look":
        this.goBack(frame);
        if (!node.negated) return undefined;
        this.ok = !this.ok;
        // A `bind` captures even here, and one that fails leaves its captures behind.
        tape.length = frame.top;
        return undefined;
      case "commit":
        if (this.ok) return undefined;
        this.expectations.note(this.position, node, this.bracket);
        this.frames.height = 0;
        return undefined;
      case "nest":
        if (frame.child++ > 0) {
          if (node.deep) this.depth--;
          this.bracket = frame.outerBracket;
          return undefined;
        }
        if (!this.ok) return undefined;
        if (node.deep && ++this.depth > this.run.maxDepth) throw tooDeep(this.run.maxDepth, frame.start);
        this.registers[Register.deepest] = Math.max(this.registers[Register.deepest], this.depth);
        frame.outerBracket = this.bracket;
        if (node.bracket) this.bracket = { position: frame.start };
        return children[1];
      case "label":
        if (this.expectations.takeBack(frame, frame.start) || !this.ok) this.note(frame.start, part);
        return undefined;
      case "finished":
        if (this.ok) this.expectations.takeBack(frame, this.position);
        return undefined;
      case "memo":
        this.recollection?.leave(this.ok ? this.position : ~this.position, this.bracket);
        return undefined;
      case "bind":
        if (!this.ok || frame.child++ > 0) return undefined;
        this.continuations ??= new Continuations(this.run.plan, this.run.input, this.run.meter);
        return this.continuations.after(node, tape, frame.top);
      default:
        return undefined;
    }
  }

  /** After an iteration, begins the next, unless the memo table knows where the loop ends from here. */
  private iterate(frame: Frame): boolean {
    const { part } = frame;
    const edge = frame.start | this.registers[Register.waypointMask];
    if (this.mode & MUTED) this.scan(bare(part.children[0]), edge);
    if (part.slot >= 0 && this.position > edge && this.position <= this.registers[Register.rereading]) {
      const end = this.recall(part);
      if (end !== undefined) {
        this.position = end;
        return false;
      }
      frame.waypoints++;
    }
    frame.start = this.position;
    frame.top = this.run.tape.length;
    return true;
  }

  /** If the item is one character, takes as many as match, up to the first that is past `edge`. */
  private scan({ node }: Part, edge: number): void {
    if (node.kind !== "set") return;
    const { input, meter } = this.run;
    for (let width = 0; width >= 0 && this.position <= edge; meter.steps++) {
      width = matchSymbols(node, input.symbols, this.position);
      this.position += Math.max(width, 0);
    }
  }

  private goBack({ part, child, start }: Frame): void {
    if (this.run.plan.backtracks && isCostlyAttempt(part, part.children[child]))
      rewind(this.registers, start, this.position);
    this.position = start;
  }

  private recall({ slot }: Part): number | undefined {
    const { plan, tape, tuning, meter } = this.run;
    this.recollection ??= new Recollection(
      new Memo(plan, tape, this.registers, tuning, meter),
      this.expectations,
      meter,
    );
    return this.recollection.recall((slot << MODE_BITS) | this.mode, this.position, this.depth, this.bracket);
  }

  /** Ends the current part with a result as the memo table holds it. */
  private finish(result: number): undefined {
    this.ok = result >= 0;
    this.position = this.ok ? result : ~result;
    return undefined;
  }

  private push(part: Part): Frame {
    return this.frames.push(part, this.position, this.run.tape.length, this.mode);
  }

  private note(position: number, { node }: Part): void {
    const nameless = node.kind === "label" && node.opaque && node.name === undefined;
    if (!(this.mode & QUIET) && !nameless) this.expectations.note(position, node, this.bracket);
  }
}
