import { PLACES, pickCompiled } from "../compile/compiled-sieve.ts";
import { ROOT, type Tape } from "../output/tape.ts";

/** The bytes that may stand first, second and third. At a place that is left out, any may. */
export type Beginning = readonly (readonly number[])[];

/**
 * Picks out a tape's rows by their first bytes, at far less cost than looking at each. Past 32, beginnings share bits, and
 * it also picks rows that mix two of them.
 */
export class Sieve {
  /** For each place and byte, a bit for each beginning that may have the byte there. */
  #table = new Int32Array(256 * PLACES);
  #count = 0;

  /** Another sieve, which knows these beginnings too. */
  with(...beginnings: Beginning[]): Sieve {
    const sieve = new Sieve();
    const table = sieve.#table;
    table.set(this.#table);
    sieve.#count = this.#count;
    for (const beginning of beginnings) {
      const bit = 1 << sieve.#count++;
      for (let place = 0; place < PLACES; place++)
        if (place < beginning.length) for (const byte of beginning[place]) table[256 * place + byte] |= bit;
        else for (let byte = 0; byte < 256; byte++) table[256 * place + byte] |= bit;
    }
    return sieve;
  }

  /** The root's children that have one of the beginnings, after any one `opener`. */
  pick(tape: Tape, opener: number): number[] {
    const [{ text }, table] = [tape, this.#table];
    const fits = (row: number): boolean => {
      const at = tape.startOf(row) + Number(text[tape.startOf(row)] === opener);
      const bits = (place: number): number => table[256 * place + (text[at + place] ?? 0xff)];
      return (bits(0) & bits(1) & bits(2)) !== 0;
    };
    return pickCompiled(tape, table, opener) ?? tape.childrenOf(ROOT).filter(fits);
  }
}
