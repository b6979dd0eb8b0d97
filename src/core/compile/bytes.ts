import { type CharSet, invert, SURROGATES, spansOf, without } from "../grammar/char-set.ts";

/** A set of byte values, a bit each. */
export type Bytes = bigint;

export const ASCII: Bytes = (1n << 128n) - 1n;
export const CONTINUATIONS: Bytes = ((1n << 64n) - 1n) << 128n;

export const LEADS: Bytes = ASCII | ((1n << 0xf5n) - (1n << 0xc2n));
export const BEYOND_ASCII: Bytes = LEADS & ~ASCII;

export const oneByte = (byte: number): Bytes => 1n << BigInt(byte);
export const within = (some: Bytes | undefined, all: Bytes): boolean => some !== undefined && (some & ~all) === 0n;

export function listBytes(bytes: Bytes): number[] {
  const digits = bytes.toString(2);
  const listed: number[] = [];
  for (let byte = 0; byte < digits.length; byte++) if (digits[digits.length - 1 - byte] === "1") listed.push(byte);
  return listed;
}

/** A large set may be used thousands of times. */
function cached(bytesOf: (set: CharSet) => Bytes): (set: CharSet) => Bytes {
  const known = new WeakMap<CharSet, Bytes>();
  return (set) => known.get(set) ?? (known.set(set, bytesOf(set)).get(set) as Bytes);
}

/** The bytes that the set's characters begin with. */
export const leadBytes = cached((set) => {
  const leads = spansOf(set).map(([first, last]) => oneByte(leadOf(last) + 1) - oneByte(leadOf(first)));
  return leads.reduce((all, some) => all | some, 0n) & LEADS;
});

const leadOf = (point: number): number =>
  point < 0x80
    ? point
    : point < 0x800
      ? 0xc0 | (point >> 6)
      : point < 0x10000
        ? 0xe0 | (point >> 12)
        : 0xf0 | (point >> 18);

/** Those of its lead bytes that begin no character outside the set, so that testing them needs no decoding. */
export const sureBytes = cached((set) => leadBytes(set) & ~leadBytes(without(invert(set), SURROGATES)));

/** The runs of `members`, as `[first, count]`. A run may take in bytes that are not among those `possible`. */
export function runsOf(members: Bytes, possible: Bytes): [first: number, count: number][] {
  const runs: [number, number][] = [];
  const [isMember, isPossible] = [members & possible, possible].map((bytes) => bytes.toString(2));
  let open: [number, number] | undefined;
  for (let byte = 0; byte < isMember.length; byte++)
    if (isMember[isMember.length - 1 - byte] === "0")
      open = isPossible[isPossible.length - 1 - byte] === "0" ? open : undefined;
    else if (open) open[1] = byte - open[0] + 1;
    else {
      open = [byte, 1];
      runs.push(open);
    }
  return runs;
}
