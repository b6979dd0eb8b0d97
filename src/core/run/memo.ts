import { Abort } from "../diagnostics/diagnostic.ts";
import { Shelf } from "../output/shelf.ts";
import type { Tape } from "../output/tape.ts";
import type { Plan } from "../verify/plan.ts";
import { Meter } from "./meter.ts";
import { Register, type Tuning } from "./registers.ts";

// The fields of an entry.
/** Its part's slot, above the two bits of the mode that the part ran in. */
const KEY = 0;
const POSITION = 1;
/** Where the match ends, or the complement of where it failed. */
const RESULT = 2;
/** Its captures on the shelf. */
const FROM = 3;
const TO = 4;
/** How many levels it entered, and how far it read. */
const HEIGHT = 5;
const REACH = 6;
/** The entry before it in its bucket, or 0. */
const NEXT = 7;
const FIELDS = 8;

export const MODE_BITS = 2;
/** Positions in a bucket, as a power of two. No hash is involved, so a sender can make none collide. */
const BUCKET_BITS = 2;
/** Beyond one full table, this many entries may be made for each byte. That keeps emptying it from undoing the bound. */
const ENTRIES_A_BYTE = 4;

/** The results of parts by position, with their captures. Both engines use it, once they are reading text again. */
export class Memo {
  readonly #plan: Plan;
  readonly #tape: Tape;
  readonly #registers: Int32Array;
  readonly #tuning: Tuning;
  readonly #meter: Meter;
  readonly #shelf: Shelf;
  readonly #buckets: Int32Array;
  #entries = new Int32Array(64 * FIELDS);
  #length = FIELDS;
  #made = 0;
  /** The parts that have been entered and not yet left. */
  readonly #open: number[] = [];

  constructor(plan: Plan, tape: Tape, registers: Int32Array, tuning: Tuning, meter = new Meter()) {
    this.#plan = plan;
    this.#tape = tape;
    this.#registers = registers;
    this.#tuning = tuning;
    this.#meter = meter;
    this.#shelf = new Shelf(tape);
    this.#buckets = new Int32Array((tape.text.length >> BUCKET_BITS) + 1);
  }

  /** The entry for this key and position, or 0. One that would go too deep from here is left to be found so again. */
  find(key: number, position: number, depth: number): number {
    const entries = this.#entries;
    let entry = this.#buckets[position >> BUCKET_BITS];
    let passed = 0;
    for (; entry > 0 && (entries[entry + KEY] !== key || entries[entry + POSITION] !== position); passed++)
      entry = entries[entry + NEXT];
    this.#meter.steps += passed >> 4;
    return depth + entries[entry + HEIGHT] <= this.#registers[Register.maxDepth] ? entry : 0;
  }

  /** Has the effects that running the entry's part again would have, and returns its result. */
  reuse(entry: number, depth: number): number {
    const entries = this.#entries;
    const registers = this.#registers;
    const result = entries[entry + RESULT];
    this.#shelf.link(entries[entry + FROM], entries[entry + TO]);
    registers[Register.deepest] = Math.max(registers[Register.deepest], depth + entries[entry + HEIGHT]);
    registers[Register.reach] = Math.max(registers[Register.reach], entries[entry + REACH]);
    registers[Register.drift] += 1 + entries[entry + POSITION] - placeOf(result);
    return result;
  }

  /** Begins a part that `find` did not know. */
  enter(key: number, position: number, depth: number): void {
    const registers = this.#registers;
    const clock = position + ++registers[Register.drift];
    this.#open.push(key, position, this.#tape.length, depth, clock | 0, registers[Register.deepest]);
    registers[Register.deepest] = depth;
  }

  /** Ends the innermost part, and keeps its result if it was costly. Returns the entry, or 0. */
  leave(result: number): number {
    const registers = this.#registers;
    const open = this.#open;
    const outerDeepest = open.pop() as number;
    const clock = open.pop() as number;
    const height = registers[Register.deepest] - (open.pop() as number);
    const first = open.pop() as number;
    const position = open.pop() as number;
    const key = open.pop() as number;
    registers[Register.deepest] = Math.max(registers[Register.deepest], outerDeepest);
    const distance = (placeOf(result) + registers[Register.drift] - clock) >>> 0;
    if (distance < registers[Register.worthRemembering]) return 0;
    registers[Register.drift] -= distance;
    return this.keep(key, position, result, first, height);
  }

  /** Makes an entry, whose captures are those on the tape from `first` on. */
  keep(key: number, position: number, result: number, first: number, height: number): number {
    const entry = this.#allocate(key, position);
    const entries = this.#entries;
    entries[entry + KEY] = key;
    entries[entry + POSITION] = position;
    entries[entry + RESULT] = result;
    entries[entry + FROM] = this.#shelf.length;
    if (result >= 0) this.#shelf.take(first);
    entries[entry + TO] = this.#shelf.length;
    this.#shelf.link(entries[entry + FROM], entries[entry + TO]);
    entries[entry + HEIGHT] = height;
    entries[entry + REACH] = this.#registers[Register.reach];
    entries[entry + NEXT] = this.#buckets[position >> BUCKET_BITS];
    this.#buckets[position >> BUCKET_BITS] = entry;
    return entry;
  }

  /** Makes the tape whole, after a match. */
  finish(): void {
    this.#shelf.unlink((entries) => this.#meter.spend(entries, 0));
  }

  #allocate(key: number, position: number): number {
    const { tableEntries } = this.#tuning;
    if (++this.#made > tableEntries + ENTRIES_A_BYTE * this.#tape.text.length) throw this.#exhausted(key, position);
    if (this.#length > FIELDS * tableEntries) {
      for (; this.#length > FIELDS; this.#length -= FIELDS)
        this.#buckets[this.#entries[this.#length - FIELDS + POSITION] >> BUCKET_BITS] = 0;
    } else if (this.#length === this.#entries.length) {
      const larger = new Int32Array(Math.min(4 * this.#length, FIELDS * (tableEntries + 1)));
      larger.set(this.#entries);
      this.#entries = larger;
    }
    this.#length += FIELDS;
    return this.#length - FIELDS;
  }

  /** Names the rule that has the most entries. */
  #exhausted(key: number, position: number): Abort {
    const counts = new Int32Array(this.#plan.slots.length);
    counts[key >> MODE_BITS]++;
    for (let entry = FIELDS; entry < this.#length; entry += FIELDS) counts[this.#entries[entry + KEY] >> MODE_BITS]++;
    const worst = counts.reduce((best, count, slot) => (count > counts[best] ? slot : best), 0);
    const rule = this.#plan.slots[worst].rule ?? "start";
    return new Abort("too_costly", `the rule ${rule} is tried again too often on this input`, position, {
      hint: `Send less at a time. Or change the grammar: where alternatives begin alike and lead to ${rule}, match their common beginning once, as in a (b / c) for a b / a c.`,
    });
  }
}

const placeOf = (result: number): number => (result < 0 ? ~result : result);
