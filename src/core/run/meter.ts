import { Abort } from "../diagnostics/diagnostic.ts";

/** Counts the interpreter's steps, and ends the parse past a budget. */
export class Meter {
  steps = 0;
  readonly budget: number;

  constructor(budget = Infinity) {
    this.budget = budget;
  }

  /** Counts work that is done at `offset`, or is about to be. */
  spend(steps: number, offset: number): void {
    this.steps += steps;
    if (this.steps > this.budget) throw this.exhausted(offset);
  }

  exhausted(offset: number): Abort {
    return new Abort("too_costly", `parsing takes more than ${this.budget} steps`, offset);
  }
}

/** The budget of a grammar that is not certified linear: ample for honest work, and linear itself. */
export const dynamicBudget = (bytes: number): number => 1_000_000 + 1000 * bytes;
