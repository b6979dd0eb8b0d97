import { ENTRY } from "../output/layout.ts";
import type { Tape } from "../output/tape.ts";
import { Memo } from "../run/memo.ts";
import type { Meter } from "../run/meter.ts";
import type { Tuning } from "../run/registers.ts";
import type { Plan } from "../verify/plan.ts";
import { filterBit } from "./accounting.ts";
import { Slot, UNKNOWN } from "./addresses.ts";
import type { Host, Workspace } from "./workspace.ts";

/** The memo table as the code sees it: with addresses for entries, and with its filter. Most parses never make one. */
export function tableFor(
  plan: Plan,
  { bytes, registers, tapeAt }: Workspace,
  tape: Tape,
  { tuning, meter }: { tuning: Tuning; meter?: Meter },
): { host: Host; finish(): void } {
  const filter = registers[Slot.filter];
  let memo: Memo | undefined;
  /** The table, with the tape ending at `top`, which is 0 where nothing is captured. */
  const upTo = (top: number): Memo => {
    tape.length = entryAt(top);
    if (!memo) bytes.fill(0, filter, filter + tape.text.length + 1);
    memo ??= new Memo(plan, tape, registers, tuning, meter);
    return memo;
  };
  const entryAt = (address: number): number => Math.max(address - tapeAt, 0) / 4;
  const top = (): number => tapeAt + 4 * tape.length;
  const host: Host = {
    recall(key, position, from, depth) {
      const table = upTo(from);
      const entry = table.find(key, position, depth);
      if (entry === 0) return UNKNOWN;
      if (tape.length + ENTRY > tape.ints.length) throw NO_ROOM;
      const result = table.reuse(entry, depth);
      registers[Slot.top] = top();
      return result;
    },
    keep(key, position, result, first, from, height) {
      upTo(from).keep(key, position, result, entryAt(first), height);
      bytes[filter + position] |= filterBit(key);
      return top();
    },
    enter(key, position, from, depth) {
      upTo(from).enter(key, position, depth);
      bytes[filter + position] |= filterBit(key);
    },
    leave(count, position, from) {
      const table = upTo(from);
      for (let left = 0; left < count; left++) table.leave(position);
      return top();
    },
    steps: (count) => meter?.spend(count, 0),
  };
  return { host, finish: () => memo?.finish() };
}

export const NO_ROOM = Symbol("no room for what the memo table needs");

function refuse(): never {
  throw NO_ROOM;
}

/** For code that runs too briefly for a table to pay. It is stopped if it needs one. */
export const NO_TABLE: Host = { recall: () => UNKNOWN, keep: refuse, enter: refuse };
