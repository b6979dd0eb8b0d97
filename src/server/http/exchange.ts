import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Metrics } from "../metrics/metrics.ts";
import { Problem, type ProblemCode } from "../problem.ts";

/** Ends the work for a caller who has gone. It is never sent. */
const GONE = new Problem("bad_request", "the connection closed before the reply was sent");
/** What logs and metrics show for such a request, after nginx. */
const STATUS_GONE = 499;

export function requestId({ headers }: IncomingMessage): string {
  const given = headers["x-request-id"];
  return typeof given === "string" && /^[\w.-]{1,128}$/.test(given) ? given : randomUUID();
}

/** The request's exchange, which the app's first hook has opened. */
export const exchangeOf = (request: FastifyRequest): Exchange => (request as Decorated).exchange;

type Decorated = FastifyRequest & { exchange: Exchange };

/** One request and its reply, from the request's head until the reply has left or the caller has gone. */
export class Exchange {
  readonly reply: FastifyReply;
  /** For the log. Nothing here may come from the document. */
  grammar: string | undefined;
  bytes: number | undefined;
  code: ProblemCode | undefined;
  /** Why the request cannot go on. */
  interruption: Problem | undefined;
  /** Whether it was sent without waiting for the reply before it. */
  pipelined = false;
  readonly #metrics: Metrics;
  readonly #began = performance.now();
  #stop: ((problem: Problem) => void) | undefined;
  #closed = false;

  constructor(reply: FastifyReply, metrics: Metrics) {
    this.reply = reply;
    this.#metrics = metrics;
    (reply.request as Decorated).exchange = this;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** A request waits for one thing at a time, so one callback does the job of an `AbortSignal`, for far less. */
  onInterrupt(stop: (problem: Problem) => void): void {
    this.#stop = stop;
    if (this.interruption) stop(this.interruption);
  }

  interrupt(problem: Problem): void {
    if (this.interruption) return;
    this.interruption = problem;
    this.#stop?.(problem);
  }

  /** Stops whatever still waits, and writes the request's one log line. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    const { request, raw, log } = this.reply;
    const { grammar, bytes, code } = this;
    const { id: reqId, method } = request;
    const route = request.routeOptions.url ?? "unmatched";
    const status = raw.writableEnded && !request.raw.socket.destroyed ? raw.statusCode : STATUS_GONE;
    const ms = performance.now() - this.#began;
    this.#metrics.answered(route, method, status, ms);
    if (code === "internal") this.#metrics.failedInside();
    log.info({ reqId, method, route, status, code, grammar, bytes, ms: Math.round(ms * 1000) / 1000 }, "request");
    if (status === STATUS_GONE) this.interrupt(GONE);
  }
}
