import { ASCII, type Bytes, LEADS, listBytes, within } from "./bytes.ts";

// A run of characters is scanned four bytes at a time, which is twice as fast even on short runs:
// the end of the run is computed, where a loop over bytes would mispredict it.

/** Each edge of a set's ranges costs two operations a word. Past this many, a table is quicker. */
const MAX_EDGES = 12;

/**
 * An expression of the word `w` whose top bit in each byte says that the byte may not be in the run.
 * Adding `128 - edge` to a byte below 128 sets its top bit if it is at least `edge`, and a byte is in
 * the set if that holds for an odd number of edges.
 */
export function stopsInWord(bytes: Bytes): string | undefined {
  const edges = listBytes((bytes ^ (bytes << 1n)) & ASCII);
  if (edges.length === 0 || edges.length > MAX_EDGES) return undefined;
  const inside = edges.map((edge) => `((w & 0x7f7f7f7f) + ${Math.imul(128 - edge, 0x01010101)})`).join(" ^ ");
  return within(LEADS & ~ASCII, bytes) ? `~(${inside} | w)` : `(~(${inside}) | w)`;
}

/** Statements that go up to the first stop and leave the block `run`, unless they come near the end of the input. */
export const byWord = (stops: string): string => `while (p + 4 <= n) {
const w = v.getInt32(p, true), stops = ${stops} & 0x80808080;
if (stops !== 0) {
p += (31 - Math.clz32(stops & -stops)) >> 3;
break run;
}
p += 4;
}`;
