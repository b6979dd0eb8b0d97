// A document of records, of any size, is read twice: once to check it, and once to write it. Each pass is cut into
// turns, which any thread can take, so nothing but plain data is held between them.
import { checkPass, type Mark, type Pass, verdictOf, writePass } from "../../parsers/records/passes.ts";
import type { Counts } from "../../parsers/records/read-stretch.ts";
import type { Turn } from "../workers/turn.ts";

/** Whoever takes the turns over one document. */
export interface Crew {
  /** `free` gives back the room of the turn's output. */
  take(pass: Pass): Promise<Turn & { free(): void }>;
  /** Whether a further turn could start now, at no cost to anyone else, beside this many that are ahead of the reader. */
  hasRoom(ahead: number): boolean;
}

export interface Checked {
  readonly verdict: ReturnType<typeof verdictOf>;
  readonly pass: Pass;
  /** Where the document can be cut into stretches that are written independently. */
  readonly marks: readonly Mark[];
  /** The time that the turns took, without the waits between them. */
  readonly ms: number;
}

/** The second reading found other records than the first, so what it wrote is not what was checked. */
export class ReadingsDiffer extends Error {
  override readonly name = "ReadingsDiffer";
}

export async function checkInTurns(crew: Crew, ...start: Parameters<typeof checkPass>): Promise<Checked> {
  const marks: Mark[] = [];
  let [pass, ms] = [checkPass(...start), 0];
  while (!pass.done) {
    const turn = await crew.take(pass);
    turn.free();
    if (turn.mark) marks.push(turn.mark);
    pass = turn.pass;
    ms += turn.ms;
  }
  return { verdict: verdictOf(pass), pass, marks, ms };
}

/**
 * The turns that write an accepted document, in order. Each one's output is valid until the next is asked for. One turn
 * is always under way while the reader is busy, and more where threads are idle.
 */
export async function* writeInTurns(
  crew: Crew,
  { pass, marks }: Checked,
  form: Parameters<typeof writePass>[1],
): AsyncGenerator<Turn> {
  const ahead: ReturnType<Crew["take"]>[] = [];
  const start = (pass: Pass): ReturnType<Crew["take"]> => {
    const turn = crew.take(pass);
    // Its failure is met when its place in the order comes.
    turn.catch(() => {});
    return turn;
  };
  let [stretch, finished] = [0, 0];
  const workAhead = (): void => {
    for (; stretch <= marks.length && (ahead.length === 0 || crew.hasRoom(ahead.length)); stretch++) {
      ahead.push(start(writePass(pass, form, marks[stretch - 1], marks[stretch])));
    }
  };
  try {
    workAhead();
    while (ahead.length > 0) {
      const turn = await ahead[0];
      if (turn.pass.done) {
        requireSameRecords(turn.pass, marks[finished++] ?? pass.tally);
        void ahead.shift();
      } else ahead[0] = start(turn.pass);
      workAhead();
      yield turn;
      turn.free();
    }
  } finally {
    // They read the file and write to the request's buffers, which must last until they end.
    await Promise.allSettled(ahead);
  }
}

/** A grammar's own code may remember what it has seen, and refuse the second time what it took the first. */
function requireSameRecords({ tally }: Pass, checked: Counts): void {
  if (!tally.failed && tally.accepted === checked.accepted && tally.rejected === checked.rejected) return;
  throw new ReadingsDiffer("it was read twice, and gave other records the second time");
}
