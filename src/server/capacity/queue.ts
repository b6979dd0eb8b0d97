import type { Exchange } from "../http/exchange.ts";
import { Problem } from "../problem.ts";

/** The limit on bytes in flight does not bound a queue of tiny requests. */
const MOST_WAITING = 4096;

/** Lets a fixed number of requests do some work at once. The others wait in order, and leave when their callers do. */
export class Queue {
  busy = 0;
  readonly #size: number;
  readonly #patienceMs: number;
  readonly #waiting = new Set<() => void>();

  constructor(size: number, patienceMs: number) {
    this.#size = size;
    this.#patienceMs = patienceMs;
  }

  async run<T>(exchange: Exchange, work: () => Promise<T>): Promise<T> {
    if (this.busy < this.#size) this.busy++;
    else await this.#wait(exchange);
    try {
      return await work();
    } finally {
      const [next] = this.#waiting;
      if (next) next();
      else this.busy--;
    }
  }

  #wait(exchange: Exchange): Promise<void> {
    const overloaded = new Problem("overloaded", "too many requests are waiting for their turn; try again shortly");
    if (this.#waiting.size >= MOST_WAITING) throw overloaded;
    return new Promise((resolve, reject) => {
      const leave = (problem?: Problem): void => {
        this.#waiting.delete(leave);
        clearTimeout(timer);
        if (problem) reject(problem);
        else resolve();
      };
      const timer = setTimeout(leave, this.#patienceMs, overloaded);
      this.#waiting.add(leave);
      exchange.onInterrupt(leave);
    });
  }
}
