import type { FastifyInstance } from "fastify";
import type { Lease } from "../capacity/memory.ts";
import { Turns } from "../capacity/turns.ts";
import type { Exchange } from "../http/exchange.ts";
import { waitInLine } from "../http/pipelining.ts";
import { tooLarge } from "../problem.ts";
import { collect, type Limit } from "./collect.ts";
import { inflate, readCoding } from "./inflate.ts";

/** As many as libuv has threads. More would only add decoders, and Brotli's takes 16 MiB that no limit counts. */
const INFLATING_AT_ONCE = 4;

export type BodyReader = (exchange: Exchange, lease: Lease) => Promise<Buffer>;

/** A reader of bodies up to a size, which holds for the bytes sent and for the bytes inflated. */
export function bodyReader(bytes: number, setting: string, patienceMs: number): BodyReader {
  const sent: Limit = { bytes, exceeded: () => tooLarge("the body", bytes, setting) };
  const inflated: Limit = { bytes, exceeded: () => tooLarge("the inflated body", bytes, setting) };
  const turns = new Turns(INFLATING_AT_ONCE, patienceMs);

  return (exchange, lease) => {
    const { raw } = exchange.reply.request;
    const coding = readCoding(raw.headers["content-encoding"]);
    const declared = Number(raw.headers["content-length"] ?? 0);
    if (declared > bytes) throw sent.exceeded();
    lease.expectBody(declared);
    if (raw.httpVersion === "1.1" && /100-continue/i.test(raw.headers.expect ?? "")) exchange.reply.raw.writeContinue();
    const collected = collect(raw, exchange, lease, sent, declared);
    const received = exchange.pipelined
      ? collected.then((body) => waitInLine(exchange, patienceMs).then(() => body))
      : collected;
    if (coding === undefined) return received;
    return received.then((body) => turns.run(exchange, () => inflate(body, coding, exchange, lease, inflated)));
  };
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
