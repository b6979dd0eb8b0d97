import { CHECKPOINT } from "../run/checkpoints.ts";
import { REGISTERS, Register } from "../run/registers.ts";
import type { Int, Statement } from "../wasm/code.ts";
import { load, store } from "../wasm/operators.ts";

// A workspace's memory, in order: registers, checkpoints, a chunk of JSON, tables, maps, the text, the memo filter and the tape.
// Only the last two move, with the text's length.

/** The shared registers, and those that only compiled code has. */
export const Slot = {
  ...Register,
  /** Why the code trapped. */
  trapped: REGISTERS,
  /** The bytes between checkpoints, and how many have been logged. */
  stride: REGISTERS + 1,
  checkpoints: REGISTERS + 2,
  filter: REGISTERS + 3,
  /** The address after the tape's last entry, for calls that cannot return it. */
  top: REGISTERS + 4,
  /** Added to an address in the chunk, it gives the place in the whole JSON. */
  written: REGISTERS + 5,
  // A `RowCursor`, with its line in two parts, since lines go past 2³².
  row: REGISTERS + 6,
  rows: REGISTERS + 7,
  lineOffset: REGISTERS + 8,
  line: REGISTERS + 9,
  billionsOfLines: REGISTERS + 10,
  /** The position of the sentinel. */
  end: REGISTERS + 11,
  /** The last address at which the tape has room for an entry. */
  lastEntry: REGISTERS + 12,
} as const;

export const read = (slot: keyof typeof Slot): Int => load(0, 4 * Slot[slot]);
export const write = (slot: keyof typeof Slot, value: Int): Statement => store(0, 4 * Slot[slot], value);

/**
 * Why code may trap. It never does so by going past its memory's end: V8 learns of that by a signal, and a process that
 * listens for SIGSEGV, as graceful shutdown libraries do, would repeat the faulting store for ever.
 */
export const Trapped = { tapeFull: 0, committed: 1, tooDeep: 2 } as const;

/** A ring. Once it has gone round, errors may be slower to explain. */
export const LOG = 0x100;
export const LOG_CHECKPOINTS = 2 ** 15;

/** JSON is handed over in chunks that stay in the cache. The writer may pass `CHUNK_END` by up to `SLACK`. */
export const CHUNK = LOG + 4 * CHECKPOINT * LOG_CHECKPOINTS;
export const CHUNK_END = CHUNK + 2 ** 16;
export const SLACK = 0x300;

/** See byte-tables.ts. */
export const TABLES = CHUNK_END + SLACK;
export const TABLE_COUNT = 1024;

/** See runs.ts. */
export const MAP_COUNT = 128;
export const MAP_BYTES = 128;
export const MAP_STARTS = TABLES + 256 * TABLE_COUNT;
export const MAPS = MAP_STARTS + 4 * MAP_COUNT;

export const TEXT = MAPS + MAP_BYTES * MAP_COUNT;

/**
 * The text is followed by this byte, which UTF-8 never has. No test accepts it and every scan stops at it, so the code
 * needs no other check of the end, and what a wide load finds beyond it, such as an earlier text, has no effect.
 */
export const SENTINEL = 0xff;
export const SENTINELS = 32;

/** What `recall` gives for a result that is not in the table. Results are an end, or the complement of a position. */
export const UNKNOWN = -(2 ** 31);
