import type { FastifyInstance } from "fastify";
import type { Lease } from "../capacity/lease.ts";
import { Queue } from "../capacity/queue.ts";
import type { Exchange } from "../http/exchange.ts";
import { waitInLine } from "../http/pipelining.ts";
import { Problem, tooLarge } from "../problem.ts";
import type { Stored } from "../spool/stored.ts";
import { type Coding, inflate, readCoding } from "./inflate.ts";
import { type Limit, pour, type Sink } from "./sink.ts";
import { Store } from "./store.ts";

/** Decoders are few, since Brotli's takes 16 MiB that no limit counts. libuv has four threads to run them. */
const INFLATING_AT_ONCE = { toMemory: 4, toDisk: 2 };

/** How large a body may be, as sent and once inflated, and how much of that may stay in memory. */
export interface Bounds {
  sent: Limit;
  inflated: Limit;
  memoryBytes: number;
}

export const boundsOf = (bytes: number, setting: string, memoryBytes = bytes): Bounds => ({
  sent: { bytes, exceeded: () => tooLarge("the body", bytes, setting) },
  inflated: { bytes, exceeded: () => tooLarge("the inflated body", bytes, setting) },
  memoryBytes,
});

/** Puts something before the store that a body's bytes go to, such as a reader of forms. */
export type Unwrap<Result> = (store: Store) => Sink<Result>;

export const asItIs: Unwrap<Stored> = (store) => store;

const OUTGROWN = new Problem("too_large", "the inflated body does not fit in memory");

/**
 * Receives bodies. A compressed one is stored as it was sent and inflated afterwards, so a slow sender holds no decoder.
 */
export class BodyReader {
  readonly #patienceMs: number;
  readonly #toMemory: Queue;
  readonly #toDisk: Queue;

  constructor(patienceMs: number) {
    this.#patienceMs = patienceMs;
    this.#toMemory = new Queue(INFLATING_AT_ONCE.toMemory, patienceMs);
    this.#toDisk = new Queue(INFLATING_AT_ONCE.toDisk, patienceMs);
  }

  read<Result>(exchange: Exchange, lease: Lease, bounds: Bounds, unwrap: Unwrap<Result>): Promise<Result> {
    const coding = readCoding(exchange.reply.request.raw.headers["content-encoding"]);
    if (coding === undefined) return this.#receive(exchange, lease, bounds, unwrap);
    return this.#receive(exchange, lease, bounds, asItIs).then(async (body) => {
      const result = await this.#inflate(body, coding, exchange, lease, bounds, unwrap);
      lease.free(body);
      return result;
    });
  }

  #receive<Result>(exchange: Exchange, lease: Lease, bounds: Bounds, unwrap: Unwrap<Result>): Promise<Result> {
    const { raw } = exchange.reply.request;
    const declared = Number(raw.headers["content-length"] ?? 0);
    if (declared > bounds.sent.bytes) throw bounds.sent.exceeded();
    lease.expectBody(declared, declared > bounds.memoryBytes ? "disk" : "memory");
    const sink = unwrap(new Store(lease, bounds.memoryBytes, declared));
    if (raw.httpVersion === "1.1" && /100-continue/i.test(raw.headers.expect ?? "")) exchange.reply.raw.writeContinue();
    const received = pour(raw, sink, bounds.sent, exchange);
    if (!exchange.pipelined) return received;
    return received.then((result) => waitInLine(exchange, this.#patienceMs).then(() => result));
  }

  /** A body that outgrows memory starts again in a queue of its own, so large ones never keep small ones waiting. */
  async #inflate<Result>(
    body: Stored,
    coding: Coding,
    exchange: Exchange,
    lease: Lease,
    { inflated, memoryBytes }: Bounds,
    unwrap: Unwrap<Result>,
  ): Promise<Result> {
    const attempt = (queue: Queue, store: Store, limit: Limit): Promise<Result> =>
      queue.run(exchange, () => inflate(body, coding, unwrap(store), limit, exchange));
    if (!("fd" in body)) {
      const limit = inflated.bytes > memoryBytes ? { bytes: memoryBytes, exceeded: () => OUTGROWN } : inflated;
      const store = new Store(lease, memoryBytes);
      try {
        return await attempt(this.#toMemory, store, limit);
      } catch (error) {
        if (error !== OUTGROWN) throw error;
        lease.free(await store.end());
        lease.dropBody();
        lease.holdBody(body.length);
      }
    }
    return attempt(this.#toDisk, new Store(lease, 0), inflated);
  }
}

/** Keeps Fastify from reading or judging bodies in this scope, whatever `Content-Type` says. */
export function leaveBodiesUnread(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", (_request, _payload, done) => done(null));
  // Fastify answers a malformed Content-Type with 415. Its view of the headers can differ from Node's, which we read.
  scope.addHook("onRequest", (request, _reply, done) => {
    const header = request.raw.headers["content-type"];
    if (header !== undefined && !WELL_FORMED.test(header)) request.headers = { "content-type": undefined };
    done();
  });
}

const WELL_FORMED = /^[\w.+-]+\/[\w.+-]+$/;
