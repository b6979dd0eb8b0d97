import type { Bracket, Expectations, Mark, Note } from "./expectations.ts";
import type { Memo } from "./memo.ts";
import type { Meter } from "./meter.ts";

/** The memo table as the interpreter uses it. A result that is used again must also report what it expected. */
export class Recollection {
  readonly memo: Memo;
  readonly #expectations: Expectations;
  readonly #meter: Meter;
  /** For each part that has been entered and not left, the expectations when it began. */
  readonly #marks: Mark[] = [];
  /** By entry: what it expected at `#furthest`, and the bracket that was open around it. Nearer failures no longer count. */
  readonly #notes = new Map<number, { notes: Note[]; around: Bracket | undefined }>();
  #furthest = 0;

  constructor(memo: Memo, expectations: Expectations, meter: Meter) {
    this.memo = memo;
    this.#expectations = expectations;
    this.#meter = meter;
  }

  /** The result, if it is known. Otherwise the part has been entered, and must be left. */
  recall(key: number, position: number, depth: number, bracket: Bracket | undefined): number | undefined {
    const entry = this.memo.find(key, position, depth);
    if (entry === 0) {
      this.memo.enter(key, position, depth);
      this.#marks.push({ furthest: this.#expectations.furthest, count: this.#expectations.count });
      return undefined;
    }
    const { notes = [], around } = this.#notes.get(entry) ?? {};
    this.#meter.steps += notes.length;
    for (const note of notes)
      this.#expectations.note(this.#furthest, note.expected, note.bracket === around ? bracket : note.bracket);
    return this.memo.reuse(entry, depth);
  }

  leave(result: number, around: Bracket | undefined): void {
    const mark = this.#marks.pop() as Mark;
    const entry = this.memo.leave(result);
    if (entry === 0) return;
    if (this.#furthest < this.#expectations.furthest && this.#notes.size > 0) this.#notes.clear();
    this.#furthest = this.#expectations.furthest;
    const notes = this.#expectations.since(mark);
    this.#meter.steps += notes.length;
    if (notes.length > 0) this.#notes.set(entry, { notes, around });
    else this.#notes.delete(entry);
  }
}
