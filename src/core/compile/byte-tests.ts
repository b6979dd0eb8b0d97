import type { Int } from "../wasm/code.ts";
import { and, inRange, lanes, loadByte, not, or, type Vector, xor } from "../wasm/operators.ts";
import { SENTINEL } from "./addresses.ts";
import { tableFor } from "./byte-tables.ts";
import { ASCII, type Bytes, CONTINUATIONS, LEADS, listBytes, oneByte, runsOf, within } from "./bytes.ts";

// Whether a byte, or each of sixteen, is in a set.

/** What can stand where a character begins. */
export const AT_BOUNDARY: Bytes = LEADS | oneByte(SENTINEL);
export const ANYWHERE: Bytes = AT_BOUNDARY | CONTINUATIONS;

/** Whether `byte`, which is one of those `possible`, is among the `members`. */
export function among(byte: Int, members: Bytes, possible: Bytes): Int {
  const anyOf = (runs: [number, number][]): Int => runs.map((run) => inRange(byte, ...run)).reduce((a, b) => or(a, b));
  const [inside, outside] = [runsOf(members, possible), runsOf(possible & ~members, possible)];
  if (inside.length === 0 || outside.length === 0) return inside.length > 0 ? 1 : 0;
  const table = Math.min(inside.length, outside.length) > 1 && tableFor(members);
  if (table) return and(loadByte(byte, table.address), table.bit);
  return inside.length <= outside.length ? anyOf(inside) : not(anyOf(outside));
}

/**
 * A bit for each of the sixteen bytes that is not among the `members`. Those have either every byte of every
 * character beyond ASCII, or none.
 */
export function outsiders(bytes: Vector, members: Bytes): Int {
  const anyOf = (runs: [number, number][]): Int =>
    lanes.bits(runs.map((run) => lanesInRange(bytes, ...run)).reduce((a, b) => lanes.or(a, b)));
  const [inside, outside] = [runsOf(members, ANYWHERE), runsOf(ANYWHERE & ~members, ANYWHERE)];
  // Bytes count modulo 256, so the sentinel can join the control characters.
  if (outside.length > 1 && outside[0][0] === 0) {
    const [first, count] = outside.pop() as [number, number];
    outside[0] = [first, 256 - first + outside[0][1] + (first + count - 256)];
  }
  if (outside.length <= Math.min(inside.length, 3)) return anyOf(outside);
  if (inside.length <= 3) return xor(anyOf(inside), 0xffff);

  if (within(members, ASCII)) return lanes.bits(lanesNotAmong(bytes, members));
  return xor(
    lanes.bits(lanes.andNot(lanesNotAmong(bytes, ASCII & ~members), lanes.equal(bytes, lanes.all(SENTINEL)))),
    0xffff,
  );
}

const lanesInRange = (bytes: Vector, first: number, count: number): Vector =>
  count === 1
    ? lanes.equal(bytes, lanes.all(first))
    : lanes.lessSigned(lanes.add(bytes, lanes.all(128 - first)), lanes.all(count - 128));

/** For any set of ASCII: a byte's low half looks up the high halves that make a member with it. */
function lanesNotAmong(bytes: Vector, members: Bytes): Vector {
  const byLowHalf = Array<number>(16).fill(0);
  for (const byte of listBytes(members)) byLowHalf[byte & 15] |= 1 << (byte >> 4);
  const highHalves = lanes.lookUp(lanes.of(byLowHalf), lanes.and(bytes, lanes.all(15)));
  const own = lanes.lookUp(lanes.of(byLowHalf.map((_, half) => 1 << half)), lanes.shiftRight(bytes, 4));
  return lanes.equal(lanes.and(highHalves, own), lanes.all(0));
}
