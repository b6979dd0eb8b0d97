import type { Settings } from "../settings.ts";

/**
 * How fast a caller must send a body or read a reply: it has `REQUEST_TIMEOUT_MS` for each `MAX_BODY_BYTES`. So a
 * large file gets time in step with its size, and a trickle cannot hold a request open.
 */
export class Pace {
  readonly #settings: Settings;
  readonly #mostBytes: number;
  #start = 0;
  #lap = 0;
  #spentMs = 0;

  /** Bytes past `mostBytes` earn no more time. */
  constructor(settings: Settings, mostBytes: number) {
    this.#settings = settings;
    this.#mostBytes = mostBytes;
  }

  /** Whether the bytes so far have earned more time. */
  get extended(): boolean {
    return this.#lap > this.#start;
  }

  /** `position`, here and below, counts the bytes that the connection has moved. */
  restart(position: number): void {
    this.#start = this.#lap = position;
    this.#spentMs = 0;
  }

  /** Counts time spent waiting for the caller, and says whether that is now too much. */
  isLate(position: number, ms: number): boolean {
    if (position - this.#lap > this.#settings.maxBodyBytes && position - this.#start < this.#mostBytes) {
      this.#lap = position;
      this.#spentMs = 0;
    }
    this.#spentMs += ms;
    return this.#spentMs > this.#settings.requestTimeoutMs;
  }
}
