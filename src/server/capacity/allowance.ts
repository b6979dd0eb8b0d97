import { Problem } from "../problem.ts";

/** A number of bytes that requests share. */
export class Allowance {
  used = 0;
  readonly limit: number;
  readonly #what: string;

  constructor(limit: number, what: string) {
    this.limit = limit;
    this.#what = what;
  }

  /** Throws unless this many more bytes would fit. */
  check(bytes: number): void {
    if (this.used + bytes <= this.limit) return;
    throw new Problem("overloaded", `${this.#what} would pass the limit of ${this.limit} bytes; try again shortly`);
  }

  take(bytes: number): void {
    this.check(bytes);
    this.used += bytes;
  }
}
