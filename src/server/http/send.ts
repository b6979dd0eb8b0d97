import type { OutgoingHttpHeaders } from "node:http";
import type { Lease } from "../capacity/lease.ts";
import { type Problem, replyTooLarge } from "../problem.ts";
import type { Settings } from "../settings.ts";
import type { Exchange } from "./exchange.ts";

const JSON_TYPE = "application/json; charset=utf-8";
export const PROBLEM_TYPE = "application/problem+json; charset=utf-8";

/** About what a socket takes at once. Up to this size, copying a reply or discarding a body costs next to nothing. */
const SMALL = 2 ** 16;

/** A JSON text around a value that is already JSON, and may be far too deep or too large to parse again. */
export type Envelope = [before: string, value: Uint8Array, after: string];

/** Sends a 200. Once this has settled, the value's buffer is free for another request. */
export function sendEnvelope(
  exchange: Exchange,
  lease: Lease,
  [before, value, after]: Envelope,
  { maxReplyBytes }: Settings,
): Promise<void> | undefined {
  const { reply } = exchange;
  if (exchange.closed) return;
  const start = Buffer.byteLength(before);
  const length = start + value.length + Buffer.byteLength(after);
  if (length > maxReplyBytes) throw replyTooLarge(maxReplyBytes);
  if (length > SMALL) lease.holdReply(length);
  const { raw } = reply.header("content-type", JSON_TYPE).header("content-length", String(length)).hijack();
  raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
  if (length <= SMALL) {
    const whole = Buffer.allocUnsafe(length);
    whole.write(before);
    whole.set(value, start);
    whole.write(after, start + value.length);
    raw.end(whole);
    return;
  }

  return new Promise<void>((resolve) => {
    exchange.onInterrupt(() => resolve());
    raw.write(before);
    raw.write(value);
    // The reply is ended only once it has left: a closing server cuts off replies that have ended.
    raw.write(after, "utf8", (error) => {
      if (!error && !reply.request.raw.socket.destroyed) raw.end();
      resolve();
    });
  });
}

export function sendProblem(exchange: Exchange, problem: Problem): void {
  const { reply } = exchange;
  if (exchange.closed) return;
  exchange.code = problem.code;
  reply.headers(problem.headers);
  // To keep the connection, Node would have to read the rest of the body, however large.
  const { complete, headers } = reply.request.raw;
  const large = "transfer-encoding" in headers || Number(headers["content-length"]) > SMALL;
  if (exchange.interruption || (large && !complete)) reply.header("connection", "close");
  reply.code(problem.status).header("content-type", PROBLEM_TYPE).send(JSON.stringify(problem));
}
