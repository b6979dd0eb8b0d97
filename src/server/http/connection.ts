import { randomUUID } from "node:crypto";
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { FastifyBaseLogger } from "fastify";
import type { Problem } from "../problem.ts";
import type { Exchange } from "./exchange.ts";
import { PROBLEM_TYPE } from "./send.ts";

/** How long a refused caller may go on sending before it is cut off. */
const LINGER_MS = 5000;

/** A socket, and the exchanges under way on it: several, if the caller pipelines. */
export class Connection {
  readonly socket: Socket;
  readonly #log: FastifyBaseLogger;
  readonly #open = new Set<Exchange>();
  #latest: IncomingMessage | undefined;
  /** Set once the caller's bytes can no longer be read as requests. */
  #hangUp: (() => void) | undefined;

  constructor(socket: Socket, log: FastifyBaseLogger) {
    this.socket = socket;
    this.#log = log;
    // Node tells only the first of several pipelined replies that the socket has closed.
    socket.once("close", () => {
      for (const exchange of this.#open) exchange.close();
    });
    // Node calls this after a connection's last reply.
    const destroySoon = socket.destroySoon.bind(socket);
    socket.destroySoon = () => (this.#receiving ? this.#linger() : destroySoon());
  }

  /** Whether a request's head has come and its body has not. */
  get #receiving(): boolean {
    return this.#latest?.complete === false;
  }

  get #idle(): boolean {
    return this.#open.size === 0;
  }

  add(exchange: Exchange): void {
    this.#open.add(exchange);
    this.#latest = exchange.reply.request.raw;
  }

  remove(exchange: Exchange): void {
    this.#open.delete(exchange);
    if (this.#idle) this.#hangUp?.();
  }

  /** Answers a request that is malformed or late, after the replies that are due before it, and hangs up. */
  fail(problem: Problem): void {
    if (this.#hangUp) return;
    const receiving = this.#receiving;
    // A request whose head was read has an exchange, which sends the problem, or has already sent a reply.
    this.#hangUp = () => (receiving || this.socket.bytesRead === 0 ? this.#linger() : this.#refuse(problem));
    if (this.#idle) this.#hangUp();
    else if (receiving) [...this.#open].at(-1)?.interrupt(problem);
  }

  /** Answers what never became a request. */
  #refuse(problem: Problem): void {
    if (!this.socket.writable) return;
    const reqId = randomUUID();
    this.#log.info({ reqId, route: "unmatched", status: problem.status, code: problem.code }, "request");
    this.socket.write(rawReply(problem, reqId));
    this.#linger();
  }

  /**
   * Closing a socket that has unread input resets it, and the caller may lose the reply. So only our side is closed,
   * and what still arrives is discarded, until the caller closes or the time is up.
   */
  #linger(): void {
    if (!this.socket.writable) return;
    this.socket.end();
    const timer = setTimeout(() => this.socket.destroy(), LINGER_MS);
    this.socket.once("close", () => clearTimeout(timer));
  }
}

function rawReply(problem: Problem, id: string): string {
  const body = JSON.stringify(problem);
  return [
    `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}`,
    `content-type: ${PROBLEM_TYPE}`,
    `content-length: ${Buffer.byteLength(body)}`,
    `x-request-id: ${id}`,
    "connection: close",
    "",
    body,
  ].join("\r\n");
}
