import { TABLE_COUNT, TABLES } from "./addresses.ts";
import { type Bytes, listBytes } from "./bytes.ts";

// Sets of bytes that code looks up. All grammars share the tables, so they are at the same address in every workspace
// and nothing is copied for a parse. A table has a byte for each byte value, and a bit in that for each of eight sets.

const indexes = new Map<Bytes, number>();
const sets: Bytes[] = [];

/** Where a set is, or nothing once the tables are full. */
export function tableFor(set: Bytes): { address: number; bit: number } | undefined {
  if (!indexes.has(set) && sets.length < 8 * TABLE_COUNT) indexes.set(set, sets.push(set) - 1);
  const index = indexes.get(set);
  return index === undefined ? undefined : { address: TABLES + 256 * (index >> 3), bit: 1 << (index & 7) };
}

/** Adds the sets from index `from` on to a memory, and gives how many it then has. */
export function updateTables(memory: Uint8Array, from: number): number {
  for (let index = from; index < sets.length; index++)
    for (const byte of listBytes(sets[index])) memory[TABLES + 256 * (index >> 3) + byte] |= 1 << (index & 7);
  return sets.length;
}
