import { extname } from "node:path";
import { Piscina } from "piscina";
import type { GrammarFile } from "../grammar-files.ts";
import { Problem } from "../problem.ts";
import type { Stored } from "../spool/stored.ts";
import type { Done, Job, ResultOf, Task } from "./jobs.ts";
import { transferListOf } from "./output.ts";
import type { Examples } from "./warm-up.ts";

/** A thread that has not taken its task by now has failed to load, and Piscina would wait for ever. */
const START_MS = 20_000;

export interface ThreadOptions {
  files: readonly GrammarFile[];
  /** How many start at once. The others start when they are first needed, and all stay, with their compiled grammars. */
  least: number;
  most: number;
  /** A thread that takes longer over one job is replaced. */
  deadlineMs?: number;
  onIdleError(error: NodeJS.ErrnoException): void;
}

/** Threads that know the grammars. A job that finds none free waits, and fails if none seems to load. */
export class Threads {
  readonly #pool: Piscina;
  readonly #deadlineMs: number | undefined;
  /** Starts the deadline of each task that is not yet running, so the time a new thread takes to load is not in it. */
  readonly #onStart = new Map<number, () => void>();
  #tasks = 0;
  #hasLoaded = false;

  constructor({ files, least, most, deadlineMs, onIdleError }: ThreadOptions) {
    this.#deadlineMs = deadlineMs;
    this.#pool = new Piscina({
      filename: new URL(`thread${extname(import.meta.url)}`, import.meta.url).href,
      workerData: files,
      minThreads: least,
      maxThreads: most,
      idleTimeout: Infinity,
      resourceLimits: {
        // Enough for compiled code at the default depth limit. Only the part that is used takes memory.
        stackSizeMb: 32,
        // A parse keeps few objects, but any long one would fill V8's default of 48 with garbage.
        maxYoungGenerationSizeMb: 12,
      },
      // A thread that sleeps in `Atomics.wait` collects no garbage.
      atomics: "disabled",
    });
    this.#pool.on("message", (id: number) => this.#onStart.get(id)?.());
    this.#pool.on("error", onIdleError);
  }

  /** A body in memory may be transferred, which leaves the caller's view of it empty. */
  async run<J extends Job>(job: J, body: Stored, slab?: SharedArrayBuffer): Promise<ResultOf<J>> {
    const done = await this.#runBeforeDeadline({ id: this.#tasks++, job, body, slab });
    if ("refusal" in done) throw new Problem(done.refusal.code, done.refusal.detail);
    return done.result as ResultOf<J>;
  }

  /** Settles when the first thread has compiled the grammars. Fails if it cannot load. */
  ready(examples: Examples): Promise<void> {
    return this.#pool.run(examples, { name: "ready" });
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  async #runBeforeDeadline(task: Task): Promise<Done> {
    const overrun = new AbortController();
    // Without a deadline, a task may wait any time for the one before it, or for a process that was suspended.
    const mayWait = (): boolean => this.#deadlineMs === undefined && this.#hasLoaded;
    let timer = setTimeout(() => mayWait() || overrun.abort(new Error("no worker started")), START_MS);
    this.#onStart.set(task.id, () => {
      clearTimeout(timer);
      this.#hasLoaded = true;
      if (this.#deadlineMs === undefined) return;
      const detail = `the parse took longer than ${this.#deadlineMs} ms (PARSE_DEADLINE_MS)`;
      timer = setTimeout(() => overrun.abort(new Problem("deadline", detail)), this.#deadlineMs);
    });
    const transferList = transferListOf("fd" in task.body ? [] : [task.body]) as never;
    try {
      return await this.#pool.run(task, { transferList, signal: overrun.signal });
    } catch (error) {
      throw overrun.signal.reason ?? error;
    } finally {
      this.#onStart.delete(task.id);
      clearTimeout(timer);
    }
  }
}
