/** The state of a run that both engines and the memo table share, as indexes into one `Int32Array`. */
export const Register = {
  /** The distance that may still be thrown away before results are remembered. */
  credit: 0,
  /** The furthest place that has earned credit. */
  credited: 1,
  /** Results are remembered where they begin at or before this position, since the parse is reading it again. */
  rereading: 2,
  /** With the position, a clock of the distance read that would have to be read again. Only its differences count. */
  drift: 3,
  /** The furthest place that the parse has come back from, since the innermost loop began. */
  reach: 4,
  /** The deepest level entered, since the innermost remembered part began. */
  deepest: 5,
  maxDepth: 6,
  // From the `Tuning`.
  creditPerByte: 7,
  worthRemembering: 8,
  waypointMask: 9,
} as const;

export const REGISTERS = 10;

/** When to remember, and when to log checkpoints. No setting changes a result, so tests force each extreme. */
export interface Tuning {
  /** The distance that may be thrown away for each byte of progress. */
  readonly creditPerByte: number;
  /** A result is kept only if finding it again would mean reading this far. So the table has at most one entry for each such distance. */
  readonly worthRemembering: number;
  /** The table is emptied when it has this many entries, of 32 bytes each. */
  readonly tableEntries: number;
  /** A loop can be entered midway, so it is also remembered from its first iteration in each block of this many bytes, a power of two. */
  readonly waypointBytes: number;
  /** The fewest bytes between a loop's checkpoints. */
  readonly checkpointBytes: number;
}

export const TUNING: Tuning = {
  creditPerByte: 2,
  worthRemembering: 32,
  tableEntries: 2 ** 22,
  waypointBytes: 64,
  checkpointBytes: 256,
};

/** Credit to begin with, as if this many bytes had been read. */
const HEAD_START = 128;

export function resetRegisters(registers: Int32Array, start: number, maxDepth: number, tuning: Tuning): void {
  registers[Register.credit] = HEAD_START * tuning.creditPerByte;
  registers[Register.credited] = start;
  registers[Register.rereading] = -1;
  registers[Register.drift] = registers[Register.reach] = registers[Register.deepest] = 0;
  registers[Register.maxDepth] = Math.min(maxDepth, 2 ** 30);
  registers[Register.creditPerByte] = tuning.creditPerByte;
  registers[Register.worthRemembering] = tuning.worthRemembering;
  registers[Register.waypointMask] = tuning.waypointBytes - 1;
}

/** Accounts for going back from `position` to `start`, after an attempt that may have been costly. */
export function rewind(registers: Int32Array, start: number, position: number): void {
  const distance = position - start + 1;
  registers[Register.drift] += distance;
  registers[Register.reach] = Math.max(registers[Register.reach], position);
  registers[Register.credit] -= distance;
  if (registers[Register.credit] >= 0) return;
  const progress = Math.max(position - registers[Register.credited], 0);
  const credit = registers[Register.credit] + registers[Register.creditPerByte] * progress;
  registers[Register.credited] += progress;
  registers[Register.credit] = Math.max(credit, 0);
  if (credit < 0) registers[Register.rereading] = registers[Register.credited];
}
