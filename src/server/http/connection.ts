import { randomUUID } from "node:crypto";
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { FastifyBaseLogger } from "fastify";
import { Problem } from "../problem.ts";
import { PROBLEM_TYPE } from "../reply/send.ts";
import type { Settings } from "../settings.ts";
import { breakOff } from "./break-off.ts";
import type { Exchange } from "./exchange.ts";
import { Pace } from "./pace.ts";

/** How long a refused caller may be silent, or send what is no body, before it is cut off. */
const LINGER_MS = 5000;
/** Node stops reading a connection only when replies pile up, so requests that wait their turn need a limit. */
const MAX_PIPELINED = 256;
const TOO_MANY = new Problem("overloaded", `more than ${MAX_PIPELINED} requests are under way on this connection`);

/** A socket, and the exchanges under way on it: several, if the caller pipelines. */
export class Connection {
  readonly socket: Socket;
  readonly #log: FastifyBaseLogger;
  readonly #open = new Set<Exchange>();
  #latest: IncomingMessage | undefined;
  /** How much had been read when the latest request came. */
  #readBefore = -1;
  readonly #arrival: Pace;
  readonly #departure: Pace;
  /** Set once the caller's bytes can no longer be read as requests. */
  #failure: { problem: Problem; hangUp: () => void } | undefined;

  constructor(socket: Socket, settings: Settings, log: FastifyBaseLogger) {
    this.socket = socket;
    this.#log = log;
    this.#arrival = new Pace(settings, settings.maxUploadBytes ?? 0);
    this.#departure = new Pace(settings, Infinity);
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

  get #sent(): number {
    return this.socket.bytesWritten - this.socket.writableLength;
  }

  get #idle(): boolean {
    return this.#open.size === 0;
  }

  /** Whether a reply has been written to its end, and has not left yet. */
  get flushing(): boolean {
    const [first] = this.#open;
    return first?.reply.raw.writableEnded === true;
  }

  /** Whether a body is arriving that is large enough to have been given more time. */
  get uploading(): boolean {
    return this.#receiving && this.#arrival.extended;
  }

  add(exchange: Exchange): void {
    const { bytesRead } = this.socket;
    exchange.pipelined = !this.#idle || bytesRead === this.#readBefore;
    this.#readBefore = bytesRead;
    this.#arrival.restart(bytesRead);
    this.#open.add(exchange);
    this.#latest = exchange.reply.request.raw;
    if (this.#failure) exchange.interrupt(this.#failure.problem);
    else if (this.#open.size > MAX_PIPELINED) exchange.interrupt(TOO_MANY);
  }

  /** Called every `ms`, to refuse a body that comes too slowly, and cut off a caller who reads too slowly. */
  checkPace(ms: number, late: Problem): void {
    if (this.#receiving && this.#arrival.isLate(this.socket.bytesRead, ms)) this.fail(late);
    if (this.socket.writableLength === 0 || !this.#departure.isLate(this.#sent, ms)) return;
    const [first] = this.#open;
    if (first) breakOff(first.reply);
    this.socket.destroy();
  }

  remove(exchange: Exchange): void {
    this.#open.delete(exchange);
    this.#departure.restart(this.#sent);
    if (this.#idle) this.#failure?.hangUp();
  }

  /** Answers a request that is malformed or late, after the replies that are due before it, and hangs up. */
  fail(problem: Problem): void {
    if (this.#failure) return;
    const receiving = this.#receiving;
    // A request whose head was read has an exchange, which sends the problem, or has already sent a reply.
    const hangUp = (): void => (receiving || this.socket.bytesRead === 0 ? this.#linger() : this.#refuse(problem));
    this.#failure = { problem, hangUp };
    if (this.#idle) hangUp();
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
   * and what still arrives is discarded, until the caller closes. The rest of a body may take as long as it would
   * have if it had been wanted, since many clients read nothing until they have sent it all.
   */
  #linger(): void {
    if (!this.socket.writable) return;
    this.socket.end();
    let { bytesRead } = this.socket;
    const timer = setInterval(() => {
      if (this.#failure || bytesRead === this.socket.bytesRead) this.socket.destroy();
      bytesRead = this.socket.bytesRead;
    }, LINGER_MS);
    this.socket.once("close", () => clearInterval(timer));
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
