import { Abort } from "../diagnostics/diagnostic.ts";

/** A page holds one slot's results for 128 positions. */
const PAGE_BITS = 7;
const PAGE = 1 << PAGE_BITS;
/** Pages are cut from blocks, since a typed array of its own would cost more than the page holds. */
const BLOCK_BITS = 15;
const BLOCK = 1 << BLOCK_BITS;
const MAX_BYTES = 256 * 2 ** 20;

/** Neither a result nor a failure: those are an end position, and the complement of where it failed. */
export const UNKNOWN = -(2 ** 30);

/** The results of steps by slot and position, in pages that are allocated when first written. */
export class Memo {
  /** For each run of `PAGE` positions, the address of each slot's page. */
  readonly #rows: (Map<number, number> | undefined)[] = [];
  readonly #blocks: Int32Array[] = [];
  readonly #free: number[] = [];
  #allocated = 0;
  #forgotten = 0;

  get(slot: number, position: number): number {
    const page = this.#rows[position >> PAGE_BITS]?.get(slot);
    return page === undefined
      ? UNKNOWN
      : this.#blocks[page >> BLOCK_BITS][(page & (BLOCK - 1)) + (position & (PAGE - 1))];
  }

  set(slot: number, position: number, result: number): void {
    while (this.#rows.length <= position >> PAGE_BITS) this.#rows.push(undefined);
    this.#rows[position >> PAGE_BITS] ??= new Map();
    const row = this.#rows[position >> PAGE_BITS] as Map<number, number>;
    let page = row.get(slot);
    if (page === undefined) {
      page = this.#newPage(position);
      row.set(slot, page);
    }
    this.#blocks[page >> BLOCK_BITS][(page & (BLOCK - 1)) + (position & (PAGE - 1))] = result;
  }

  /**
   * While a loop runs, each iteration's start holds the next one's. When it ends, this walks from
   * `start` to `last` and gives them all the loop's `end`, so that entering it midway costs one step.
   */
  closeLoop(slot: number, start: number, last: number, end: number): void {
    for (let position = start; position < last; ) {
      const next = this.get(slot, position);
      this.set(slot, position, end);
      position = next;
    }
    this.set(slot, last, end);
  }

  /** Outside every probe the parse only moves on, so memory follows the longest attempt rather than the input. */
  forgetBefore(position: number): void {
    for (; this.#forgotten < Math.min(position >> PAGE_BITS, this.#rows.length); this.#forgotten++) {
      for (const page of this.#rows[this.#forgotten]?.values() ?? []) this.#free.push(page);
      this.#rows[this.#forgotten] = undefined;
    }
  }

  #newPage(position: number): number {
    let page = this.#free.pop();
    if (page === undefined) {
      if (4 * this.#allocated >= MAX_BYTES)
        throw new Abort("too_costly", `backtracking here needs more than ${MAX_BYTES / 2 ** 20} MiB`, position);
      page = this.#allocated;
      this.#allocated += PAGE;
      if (page % BLOCK === 0) this.#blocks.push(new Int32Array(BLOCK));
    }
    this.#blocks[page >> BLOCK_BITS].fill(UNKNOWN, page & (BLOCK - 1), (page & (BLOCK - 1)) + PAGE);
    return page;
  }
}
