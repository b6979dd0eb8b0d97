import { availableParallelism } from "node:os";
import { setImmediate as breathe } from "node:timers/promises";
import type { Options } from "../parsers/document/entry.ts";
import { defaultLimits } from "../parsers/document/read-document.ts";
import { Slabs } from "../server/capacity/slabs.ts";
import type { Crew } from "../server/spool/passes.ts";
import type { Stored } from "../server/spool/stored.ts";
import { type Parsed, timedParse } from "../server/workers/jobs.ts";
import type { Threads } from "../server/workers/threads.ts";
import { takeTurn } from "../server/workers/turn.ts";
import type { Grammar } from "./grammars.ts";
import { isFirstProcess } from "./signals.ts";

/** More would wait for the one thread that checks the file and prints. */
const THREADS = Math.min(availableParallelism(), 4);
/** Below this, starting threads takes longer than they save. */
const WORTH_THREADS = 64 * 2 ** 20;

/** As process 1, only a handler can end the command, so the main thread has to stay free to run it. */
export async function parseWhole(grammar: Grammar, bytes: Buffer, options: Options, ndjson: boolean): Promise<Parsed> {
  const context = { ...defaultLimits, ndjson };
  if (!isFirstProcess) return timedParse(grammar.entry, bytes, options, context);
  const threads = await startThreads(grammar, 1);
  return threads
    .run({ kind: "parse", grammar: grammar.entry.name, options, context }, bytes)
    .finally(() => threads.close());
}

export interface Crews {
  checking: Crew;
  writing: Crew;
  close(): Promise<void> | undefined;
}

/** A large file is checked on the main thread while the others start, and they write it together. */
export async function crewsFor(grammar: Grammar, document: Stored, listsRejects: boolean): Promise<Crews> {
  const { entry } = grammar;
  const { maxDepth, maxOutputBytes: maxRecordBytes } = defaultLimits;
  const job = { kind: "turn", grammar: entry.name, maxDepth, maxRecordBytes } as const;
  const mayHang = isFirstProcess && entry.trusted;
  const isLarge = "fd" in document && document.size >= WORTH_THREADS && THREADS > 1;
  const threads = mayHang || isLarge ? await startThreads(grammar, THREADS) : undefined;
  const slabs = new Slabs();

  const crew = (helpers: Threads | undefined, listsRejects: boolean): Crew => ({
    async take(pass) {
      const [turnJob, slab] = [{ ...job, pass, listsRejects }, slabs.take()];
      // Between its turns, the main thread sees to signals and pipes.
      const turn = await (helpers?.run(turnJob, document, slab) ??
        breathe().then(() => takeTurn(entry, turnJob, document, slab)));
      return { ...turn, free: () => slab && slabs.give(slab) };
    },
    // Each thread has its next turn waiting.
    hasRoom: (ahead) => helpers !== undefined && ahead < 2 * THREADS,
  });
  return {
    checking: crew(mayHang ? threads : undefined, false),
    writing: crew(threads, listsRejects),
    close: () => threads?.close(),
  };
}

async function startThreads({ file }: Grammar, count: number): Promise<Threads> {
  const { Threads } = await import("../server/workers/threads.ts");
  // A thread that fails between jobs is replaced.
  return new Threads({ files: file ? [file] : [], least: count, most: count, onIdleError: () => {} });
}
