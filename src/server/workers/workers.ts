import type { FastifyBaseLogger } from "fastify";
import type { Lease } from "../capacity/lease.ts";
import { Queue } from "../capacity/queue.ts";
import type { GrammarFile } from "../grammar-files.ts";
import type { Exchange } from "../http/exchange.ts";
import { Problem } from "../problem.ts";
import type { Settings } from "../settings.ts";
import type { Stored } from "../spool/stored.ts";
import type { Job, ResultOf } from "./jobs.ts";
import { Threads } from "./threads.ts";

/**
 * The threads, as requests share them. Requests queue here, not in Piscina, where giving up a task can mean killing its
 * thread. A job whose caller has gone runs to its end: that costs less than a new thread, and callers cannot force one.
 */
export class Workers {
  readonly threads: Threads;
  readonly queue: Queue;

  constructor(settings: Settings, files: readonly GrammarFile[], log: FastifyBaseLogger) {
    this.queue = new Queue(settings.workers, settings.requestTimeoutMs);
    this.threads = new Threads({
      files,
      least: 1,
      most: settings.workers,
      deadlineMs: settings.parseDeadlineMs,
      onIdleError: ({ name, code }) => log.error({ error: { name, code } }, "a worker failed outside a request"),
    });
  }

  /** The result may lie in `slab`, which the lease holds. */
  run<J extends Job>(
    job: J,
    body: Stored,
    exchange: Exchange,
    lease: Lease,
  ): Promise<{ result: ResultOf<J>; slab: SharedArrayBuffer | undefined }> {
    return this.queue.run(exchange, async () => {
      const slab = job.kind === "check" ? undefined : lease.slab();
      try {
        return { result: await this.threads.run(job, body, slab), slab };
      } catch (error) {
        if (!(error instanceof Problem) || error.code === "deadline") lease.forfeit();
        throw error;
      }
    });
  }
}
