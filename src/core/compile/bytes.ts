import { type CharSet, invert, SURROGATES, spansOf, without } from "../grammar/char-set.ts";
import { ownSymbols } from "../verify/alphabet.ts";
import { components } from "../verify/components.ts";
import { leadingChildren, type Part, reachable } from "../verify/graph.ts";
import { CHEAP } from "../verify/infer-costs.ts";

/** A set of byte values, a bit each. */
export type Bytes = bigint;

export const ASCII: Bytes = (1n << 128n) - 1n;
export const CONTINUATIONS: Bytes = ((1n << 64n) - 1n) << 128n;

export const LEADS: Bytes = ASCII | ((1n << 0xf5n) - (1n << 0xc2n));

export const oneByte = (byte: number): Bytes => 1n << BigInt(byte);
export const within = (some: Bytes | undefined, all: Bytes): boolean => some !== undefined && (some & ~all) === 0n;

export const listBytes = (bytes: Bytes): number[] =>
  [...bytes.toString(2)].reverse().flatMap((bit, byte) => (bit === "1" ? [byte] : []));

/** The bytes that the set's characters begin with. */
export function leadBytes(set: CharSet): Bytes {
  const leads = spansOf(set).map(([first, last]) => oneByte(leadOf(last) + 1) - oneByte(leadOf(first)));
  return leads.reduce((all, some) => all | some, 0n) & LEADS;
}

const leadOf = (point: number): number =>
  point < 0x80
    ? point
    : point < 0x800
      ? 0xc0 | (point >> 6)
      : point < 0x10000
        ? 0xe0 | (point >> 12)
        : 0xf0 | (point >> 18);

/** Those of its lead bytes that begin no character outside the set, so that testing them needs no decoding. */
export const sureBytes = (set: CharSet): Bytes => leadBytes(set) & ~leadBytes(without(invert(set), SURROGATES));

/** For each part that can be passed over on sight of one byte, the bytes for which it cannot. */
export function findGuards(parts: readonly Part[]): Map<Part, Bytes> {
  const starts = new Map<Part, Bytes | undefined>();
  for (const [part] of components(parts, leadingChildren)) starts.set(part, startsOf(part, starts));
  return new Map([...starts].filter((entry): entry is [Part, Bytes] => entry[1] !== undefined && !entry[0].mayBeEmpty));
}

/** Nothing, if the part could end the whole parse before it consumes anything. */
function startsOf(part: Part, starts: Map<Part, Bytes | undefined>): Bytes | undefined {
  const own = ownSymbols(part);
  if (own) return leadBytes(own);
  if (part.node.kind === "commit") return undefined;
  if (part.node.kind === "look") return part.cost <= CHEAP && !commits(part) ? 0n : undefined;
  const each = leadingChildren(part).map((child) => starts.get(child));
  return each.every((bytes) => bytes !== undefined) ? each.reduce((all, bytes) => all | bytes, 0n) : undefined;
}

const commits = (part: Part): boolean =>
  [...reachable([part], ({ children }) => children)].some(({ node }) => node.kind === "commit");
