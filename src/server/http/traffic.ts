import type { Server } from "node:http";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance, FastifyReply } from "fastify";
import type { Metrics } from "../metrics/metrics.ts";
import { Problem } from "../problem.ts";
import type { Settings } from "../settings.ts";
import { Connection } from "./connection.ts";
import { Exchange } from "./exchange.ts";

/** How often a closing server looks for connections to close. */
const SWEEP_MS = 100;
/** How long a closing server waits for the first byte of a connection that it has accepted. */
const SILENCE_MS = 1000;

export const SHUTTING_DOWN = new Problem("overloaded", "the server is shutting down");

/** How often to look for requests that are late and replies that are not being read. */
export const checkEveryMs = ({ requestTimeoutMs }: Settings): number => Math.min(Math.ceil(requestTimeoutMs / 4), 1000);

/** All connections and exchanges of one server, from the first byte to shutdown. */
export class Traffic {
  draining = false;
  readonly #settings: Settings;
  readonly #metrics: Metrics;
  readonly #late: Problem;
  readonly #connections = new Map<Socket, Connection>();

  constructor(settings: Settings, metrics: Metrics) {
    this.#settings = settings;
    this.#metrics = metrics;
    const { requestTimeoutMs, maxBodyBytes, maxUploadBytes } = settings;
    const each = maxUploadBytes === undefined ? "" : ` for each ${maxBodyBytes} bytes`;
    const detail = `the request did not arrive within ${requestTimeoutMs} ms${each} (REQUEST_TIMEOUT_MS)`;
    this.#late = new Problem("request_timeout", detail);
  }

  watch({ server, log }: FastifyInstance): void {
    server.on("connection", (socket) => {
      this.#connections.set(socket, new Connection(socket, this.#settings, log));
      socket.once("close", () => this.#connections.delete(socket));
    });
    server.on("listening", () => {
      const ms = checkEveryMs(this.#settings);
      const check = setInterval(() => {
        for (const connection of this.#connections.values()) connection.checkPace(ms, this.#late);
      }, ms).unref();
      server.once("close", () => clearInterval(check));
    });
    // To Node, a connection is idle once its reply has been written, even if the reply has not left.
    const closeIdle = server.closeIdleConnections.bind(server);
    server.closeIdleConnections = () => {
      if (![...this.#connections.values()].some(({ flushing }) => flushing)) closeIdle();
    };
    // Left alone, Node invites every body at once, and answers other expectations with a bare 417.
    for (const event of ["checkContinue", "checkExpectation"]) {
      server.on(event, (request, response) => server.emit("request", request, response));
    }
  }

  open(reply: FastifyReply): Exchange {
    const exchange = new Exchange(reply, this.#metrics);
    // An injected request has no connection.
    const connection = this.#connections.get(reply.request.raw.socket);
    connection?.add(exchange);
    reply.header("x-request-id", reply.request.id);
    reply.raw.on("close", () => {
      exchange.close();
      connection?.remove(exchange);
    });
    return exchange;
  }

  /** For what Node's HTTP parser refuses, or finds late, and for sockets that fail. */
  onClientError(error: Error & { code?: string; reason?: string }, socket: Socket): void {
    const connection = this.#connections.get(socket);
    if (error.code === "ERR_HTTP_REQUEST_TIMEOUT") connection?.fail(this.#late);
    else if (error.code?.startsWith("HPE_")) connection?.fail(malformed(error.code, error.reason));
    else socket.destroy();
  }

  /** Keeps serving for `drainMs`, and then sees to it that the server's `close` ends. */
  async drain(server: Server): Promise<void> {
    this.draining = true;
    await sleep(this.#settings.drainMs);
    // Once it is closing, Node no longer times the heads of requests out, nor closes connections that fall idle.
    const began = performance.now();
    const sweep = setInterval(() => {
      if (this.#connections.size === 0) clearInterval(sweep);
      server.closeIdleConnections();
      for (const connection of this.#connections.values()) {
        const patienceMs = connection.socket.bytesRead === 0 ? SILENCE_MS : this.#settings.requestTimeoutMs;
        if (performance.now() - began > patienceMs) connection.fail(connection.uploading ? SHUTTING_DOWN : this.#late);
      }
    }, SWEEP_MS).unref();
  }
}

function malformed(code: string, reason = "it cannot be read"): Problem {
  if (code === "HPE_HEADER_OVERFLOW") return new Problem("bad_request", "the request's URL and headers are too long");
  if (code === "HPE_INVALID_EOF_STATE") return new Problem("bad_request", "the request ended before it was complete");
  return new Problem("bad_request", `the request is not valid HTTP: ${reason}`);
}
