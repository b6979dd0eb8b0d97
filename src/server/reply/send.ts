import type { OutgoingHttpHeaders } from "node:http";
import type { Lease } from "../capacity/lease.ts";
import type { Exchange } from "../http/exchange.ts";
import { type Problem, replyTooLarge } from "../problem.ts";
import type { Settings } from "../settings.ts";
import { discard, transferListOf } from "../workers/output.ts";
import type { Envelope } from "./envelope.ts";

export const PROBLEM_TYPE = "application/problem+json; charset=utf-8";

/** About what a socket takes at once. Up to this size, copying a reply or discarding a body costs next to nothing. */
const SMALL = 2 ** 16;

/** Sends a 200. Once this has settled, the envelope's buffers are free for another request. */
export function sendEnvelope(
  exchange: Exchange,
  lease: Lease,
  type: string,
  envelope: Envelope,
  { maxReplyBytes }: Settings,
): Promise<void> | undefined {
  if (exchange.closed) return;
  const { reply } = exchange;
  let length = 0;
  for (const part of envelope) length += typeof part === "string" ? Buffer.byteLength(part) : part.length;
  if (length > maxReplyBytes) throw replyTooLarge(maxReplyBytes);
  if (length > SMALL) lease.holdReply(length);
  reply.header("content-length", String(length));
  beginReply(exchange, type);
  if (length > SMALL) return sendLarge(exchange, envelope);
  reply.raw.end(joined(envelope, length), "latin1");
  return undefined;
}

async function sendLarge(exchange: Exchange, envelope: Envelope): Promise<void> {
  if (!(await writeAll(exchange, envelope))) return;
  // The reply is ended only once it has left: a closing server cuts off replies that have ended.
  exchange.reply.raw.end();
  discard(transferListOf(envelope.filter((part) => typeof part !== "string")));
}

const scratch = Buffer.allocUnsafeSlow(SMALL);

/** A string with one character for each byte, which Node sends in one piece with the head. */
function joined(envelope: Envelope, length: number): string {
  const whole = scratch;
  let at = 0;
  for (const part of envelope) {
    if (typeof part === "string") at += whole.write(part, at);
    else {
      whole.set(part, at);
      at += part.length;
    }
  }
  return whole.toString("latin1", 0, length);
}

/** Takes a 200 out of Fastify's hands, with the headers that it has so far. */
export function beginReply({ reply }: Exchange, type: string): void {
  const { raw } = reply.header("content-type", type).hijack();
  raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
}

/** Writes one or more parts, and says whether they have left, or the caller has gone. */
export function writeAll(exchange: Exchange, parts: Envelope): Promise<boolean> {
  const { raw, request } = exchange.reply;
  return new Promise((resolve) => {
    exchange.onInterrupt(() => resolve(false));
    for (const part of parts.slice(0, -1)) raw.write(part);
    raw.write(parts.at(-1), "utf8", (error) => resolve(!error && !request.raw.socket.destroyed));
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
