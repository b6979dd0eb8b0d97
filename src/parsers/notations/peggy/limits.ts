import { Abort, type CharSet, ownSymbols, type Part } from "../../../core/index.ts";

// With these, any source of 128 KiB is read, verified and printed in a few seconds.

/** Groups inside groups. This is what bounds the native stack of the passes over the syntax tree. */
export const MAX_NESTING = 100;

/** A rule's name is repeated in each error and each conflict in the rule. */
export const MAX_NAME_LENGTH = 200;

/** The interpreter's steps on the input that a stranger's grammar is tried on. */
export const STEP_BUDGET = 30_000_000;

const ALLOWANCES = {
  /** A rule or an item is a few nodes, and so is each binary digit of a count. */
  items: { most: 20_000, what: "more than 20000 rules and items" },
  /** The first use of a property scans all of Unicode. */
  properties: { most: 40, what: "more than 40 different Unicode properties" },
  /** Ranges of characters in all the distinct classes. A few bytes, such as `\p{L}`, stand for hundreds. */
  ranges: { most: 200_000, what: "too many different large or case-insensitive classes" },
  /** The verifier keeps, for each part, a bit for each run of characters that the grammar tells apart. */
  bits: { most: 50_000_000, what: "too many different characters for its size" },
};

/** What one grammar file has used of its allowances. Going past one ends the reading. */
export class Allowance {
  readonly #used = { items: 0, properties: 0, ranges: 0, bits: 0 };

  spend(kind: keyof typeof ALLOWANCES, amount: number, offset: number): void {
    const { most, what } = ALLOWANCES[kind];
    this.#used[kind] += amount;
    if (this.#used[kind] > most) throw new Abort("too_costly", `the grammar has ${what}`, offset);
  }

  spendOnVerifying(parts: readonly Part[]): void {
    const sets = new Set(parts.map((part): CharSet => ownSymbols(part) ?? []));
    this.spend("bits", parts.length * new Set([...sets].flat()).size, 0);
  }
}
