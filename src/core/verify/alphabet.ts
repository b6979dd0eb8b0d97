import { type CharSet, span, spansOf, union } from "../grammar/char-set.ts";
import type { Part } from "./graph.ts";

/** The symbols a part itself can begin with, if it is one that consumes. */
export function ownSymbols({ node }: Part): CharSet | undefined {
  if (node.kind === "set") return node.set;
  if (node.kind !== "literal") return undefined;
  const point = node.text.codePointAt(0) as number;
  return span(point, point);
}

/** Cuts the code points into the runs that no set of one grammar splits, so that a set is a mask with a bit a run. */
export class Alphabet {
  readonly #cuts: readonly number[];
  readonly #bitOf: Map<number, number>;
  readonly #masks = new Map<CharSet, bigint>();

  constructor(parts: readonly Part[]) {
    const sets = new Set(parts.map((part) => ownSymbols(part) ?? []));
    this.#cuts = [...new Set([...sets].flat())].sort((a, b) => a - b);
    this.#bitOf = new Map(this.#cuts.map((cut, bit) => [cut, bit]));
  }

  maskOf(set: CharSet): bigint {
    if (!this.#masks.has(set)) {
      const digits = new Uint8Array(this.#cuts.length + 1).fill(0x30);
      for (const [first, last] of spansOf(set)) digits.fill(0x31, this.#bitOf.get(first), this.#bitOf.get(last + 1));
      this.#masks.set(set, BigInt(`0b${new TextDecoder().decode(digits.reverse())}`));
    }
    return this.#masks.get(set) as bigint;
  }

  setOf(mask: bigint): CharSet {
    const bits = [...mask.toString(2)].reverse();
    return union(bits.flatMap((bit, index) => (bit === "1" ? [[this.#cuts[index], this.#cuts[index + 1]]] : [])));
  }
}
