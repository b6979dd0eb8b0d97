import { extname } from "node:path";
import type { FastifyBaseLogger } from "fastify";
import { Piscina } from "piscina";
import type { Lease } from "../capacity/lease.ts";
import { Turns } from "../capacity/turns.ts";
import type { GrammarFile } from "../grammar-files.ts";
import type { Exchange } from "../http/exchange.ts";
import { Problem } from "../problem.ts";
import type { Settings } from "../settings.ts";
import { type Done, type Job, type ResultOf, type Task, transferListOf } from "./jobs.ts";

/** A thread that has not taken its task by now has failed to load, and Piscina would wait for ever. */
const START_MS = 20_000;

/**
 * The threads for costly work. Requests queue here, not in Piscina, where giving up a task can mean killing its thread.
 * A job whose caller has gone runs to its end: that costs less than a new thread, and callers cannot force one.
 */
export class Workers {
  readonly #pool: Piscina;
  readonly #turns: Turns;
  readonly #deadlineMs: number;
  /** Starts the deadline of each task that is not yet running, so the time a new thread takes to load is not in it. */
  readonly #onStart = new Map<number, () => void>();
  #tasks = 0;

  constructor(settings: Settings, files: readonly GrammarFile[], log: FastifyBaseLogger) {
    this.#turns = new Turns(settings.workers, settings.requestTimeoutMs);
    this.#deadlineMs = settings.parseDeadlineMs;
    this.#pool = new Piscina({
      filename: new URL(`thread${extname(import.meta.url)}`, import.meta.url).href,
      workerData: files,
      // The others start when they are first needed, and stay, with their compiled grammars.
      minThreads: 1,
      maxThreads: settings.workers,
      idleTimeout: Infinity,
      // Enough for compiled code at the default depth limit. Only the part that is used takes memory.
      resourceLimits: { stackSizeMb: 32 },
      // A thread that sleeps in `Atomics.wait` collects no garbage.
      atomics: "disabled",
    });
    this.#pool.on("message", (id: number) => this.#onStart.get(id)?.());
    this.#pool.on("error", ({ name, code }) =>
      log.error({ error: { name, code } }, "a worker failed outside a request"),
    );
  }

  get busy(): number {
    return this.#turns.busy;
  }

  /** The body may be transferred, which leaves the caller's view of it empty. */
  run<J extends Job>(job: J, body: Uint8Array, exchange: Exchange, lease: Lease): Promise<ResultOf<J>> {
    return this.#turns.run(exchange, async () => {
      const task = { id: this.#tasks++, job, body, slab: job.kind === "parse" ? lease.slab() : undefined };
      const done = await this.#runBeforeDeadline(task).catch((error) => {
        lease.forfeit();
        throw error;
      });
      if ("refusal" in done) throw new Problem(done.refusal.code, done.refusal.detail);
      return done.result as ResultOf<J>;
    });
  }

  /** Settles when the first thread can take work. Fails if it cannot load. */
  ready(): Promise<void> {
    return this.#pool.run(undefined, { name: "ready" });
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  async #runBeforeDeadline(task: Task): Promise<Done> {
    const overrun = new AbortController();
    let timer = setTimeout(() => overrun.abort(new Error("no worker started")), START_MS);
    this.#onStart.set(task.id, () => {
      clearTimeout(timer);
      const detail = `the parse took longer than ${this.#deadlineMs} ms (PARSE_DEADLINE_MS)`;
      timer = setTimeout(() => overrun.abort(new Problem("deadline", detail)), this.#deadlineMs);
    });
    const transferList = transferListOf(task.body) as never;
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
