import { randomFillSync } from "node:crypto";
import { encode } from "../../../../core/index.ts";

/**
 * A map from texts to numbers that is asked with a stretch of bytes, so that no string is made. It is plain data, and
 * once large it lies in shared memory, so that it can pass between workers without a copy.
 */
export interface ByteIndex {
  /** One after another: a text's length (4 bytes), its number (8 bytes), and the text. */
  entries: Uint8Array;
  view: DataView;
  length: number;
  count: number;
  /** Where the last entry begins. */
  last: number;
  longest: number;
  /**
   * Open addressing, with two integers a slot: a hash, and its entry's place plus one. There are none while texts come
   * in rising order, as ids often do, since such a text cannot be a repeat.
   */
  slots: Int32Array | undefined;
  readonly secret: Int32Array;
}

export const ABSENT = -1;

const HEAD = 12;
/** Up to this many texts, trying each is quicker than hashing. */
const FEW = 8;
const FIRST_BYTES = 512;
const SHARED_FROM = 2 ** 16;

/** A random number for each byte, so that a sender cannot make texts collide. */
const SECRET = randomFillSync(new Int32Array(256));

const allocate = (bytes: number): ArrayBufferLike => new (bytes < SHARED_FROM ? ArrayBuffer : SharedArrayBuffer)(bytes);

const NO_ENTRIES = new Uint8Array(0);
const NO_VIEW = new DataView(NO_ENTRIES.buffer);

export function emptyIndex(): ByteIndex {
  return {
    entries: NO_ENTRIES,
    view: NO_VIEW,
    length: 0,
    count: 0,
    last: 0,
    longest: -1,
    slots: undefined,
    secret: SECRET,
  };
}

/** Maps each text to its first place in the list. */
export function indexOf(texts: readonly string[]): ByteIndex {
  const index = emptyIndex();
  for (const [at, text] of texts.map(encode).entries()) claim(index, text, 0, text.length, at);
  return index;
}

/** The text's number, or `ABSENT`. */
export function find(index: ByteIndex, text: Uint8Array, start: number, end: number): number {
  if (end - start > index.longest) return ABSENT;
  return index.count <= FEW ? findAmongFew(index, text, start, end) : findBySlot(index, text, start, end);
}

function findAmongFew(index: ByteIndex, text: Uint8Array, start: number, end: number): number {
  const { view, length } = index;
  for (let entry = 0; entry < length; entry += HEAD + view.getInt32(entry, true))
    if (compare(index, entry, text, start, end) === 0) return view.getFloat64(entry + 4, true);
  return ABSENT;
}

function findBySlot(index: ByteIndex, text: Uint8Array, start: number, end: number): number {
  const slots = index.slots ?? buildSlots(index);
  const entry = slots[slotFor(index, slots, hashOf(index.secret, text, start, end), text, start, end) + 1];
  return entry === 0 ? ABSENT : index.view.getFloat64(entry + 3, true);
}

/** Gives the text this number and answers `ABSENT`, unless it has one already, which is then the answer. */
export function claim(index: ByteIndex, text: Uint8Array, start: number, end: number, number: number): number {
  if (index.slots || (index.count > 0 && compare(index, index.last, text, start, end) <= 0)) {
    const slots = index.slots && 8 * index.count < 3 * index.slots.length ? index.slots : buildSlots(index);
    const hash = hashOf(index.secret, text, start, end);
    const slot = slotFor(index, slots, hash, text, start, end);
    if (slots[slot + 1] !== 0) return index.view.getFloat64(slots[slot + 1] + 3, true);
    slots[slot] = hash;
    slots[slot + 1] = index.length + 1;
  }
  append(index, text, start, end, number);
  return ABSENT;
}

function hashOf(secret: Int32Array, text: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ secret[text[at]], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** The slot that holds the text, or else the free one where it belongs. */
function slotFor(
  index: ByteIndex,
  slots: Int32Array,
  hash: number,
  text: Uint8Array,
  start: number,
  end: number,
): number {
  const mask = slots.length - 2;
  let slot = hash & mask;
  while (slots[slot + 1] !== 0 && (slots[slot] !== hash || compare(index, slots[slot + 1] - 1, text, start, end) !== 0))
    slot = (slot + 2) & mask;
  return slot;
}

/** Above zero if the text comes after the entry. Shorter texts come first, so that whole numbers are in their order. */
function compare({ entries, view }: ByteIndex, entry: number, text: Uint8Array, start: number, end: number): number {
  let difference = end - start - view.getInt32(entry, true);
  for (let at = start; at < end && difference === 0; at++) difference = text[at] - entries[entry + HEAD + at - start];
  return difference;
}

function append(index: ByteIndex, text: Uint8Array, start: number, end: number, number: number): void {
  const entry = index.length;
  const length = entry + HEAD + end - start;
  if (length > index.entries.length) {
    const larger = new Uint8Array(allocate(Math.max(2 ** Math.ceil(Math.log2(length)), FIRST_BYTES)));
    larger.set(index.entries);
    index.entries = larger;
    index.view = new DataView(larger.buffer);
  }
  const { entries, view } = index;
  view.setInt32(entry, end - start, true);
  view.setFloat64(entry + 4, number, true);
  for (let at = start; at < end; at++) entries[entry + HEAD + at - start] = text[at];
  index.last = entry;
  index.length = length;
  index.longest = Math.max(index.longest, end - start);
  index.count++;
}

/** Slots that are at most half full. `claim` lets them fill to three quarters. */
function buildSlots(index: ByteIndex): Int32Array {
  const { entries, view, secret, slots: old } = index;
  const slots = new Int32Array(allocate(8 * 2 ** Math.ceil(Math.log2(2 * index.count + 8))));
  if (old) {
    // In the order of the old slots, the new ones are reached in order too.
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== 0) place(slots, old[slot], old[slot + 1]);
  } else
    for (let entry = 0, end = 0; entry < index.length; entry = end) {
      end = entry + HEAD + view.getInt32(entry, true);
      place(slots, hashOf(secret, entries, entry + HEAD, end), entry + 1);
    }
  index.slots = slots;
  return slots;
}

function place(slots: Int32Array, hash: number, entry: number): void {
  const mask = slots.length - 2;
  let slot = hash & mask;
  while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
  slots[slot] = hash;
  slots[slot + 1] = entry;
}
