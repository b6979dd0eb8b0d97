import { Problem } from "../problem.ts";
import type { Settings } from "../settings.ts";
import { SLAB_BYTES, Slabs } from "./slabs.ts";

/** Below this, a fresh buffer costs next to nothing. */
const WORTH_A_SLAB = 2 ** 16;

/** A number of bytes that requests share. */
class Allowance {
  used = 0;
  readonly #limit: number;
  readonly #what: string;

  constructor(limit: number, what: string) {
    this.#limit = limit;
    this.#what = what;
  }

  /** Throws unless this many more bytes would fit. */
  check(bytes: number): void {
    if (this.used + bytes <= this.#limit) return;
    throw new Problem("overloaded", `${this.#what} would pass the limit of ${this.#limit} bytes; try again shortly`);
  }

  take(bytes: number): void {
    this.check(bytes);
    this.used += bytes;
  }
}

/** The memory that requests hold. Replies are counted apart, so that slow readers cannot crowd out bodies. */
export class Memory {
  readonly bodies: Allowance;
  readonly replies: Allowance;
  readonly slabs = new Slabs();

  constructor({ maxInflightBytes, maxReplyBytes }: Settings) {
    this.bodies = new Allowance(maxInflightBytes, "the bodies in flight (MAX_INFLIGHT_BYTES)");
    this.replies = new Allowance(maxInflightBytes + maxReplyBytes, "the replies that wait to be read");
  }
}

/** One request's share of the memory. Its handler calls `release` in a `finally`, so no exit path can keep any. */
export class Lease {
  readonly #memory: Memory;
  readonly #slabs: SharedArrayBuffer[] = [];
  #bodyBytes = 0;
  #replyBytes = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** Refuses a body that would not fit now. It reserves nothing: a header alone must not lock others out. */
  expectBody(bytes: number): void {
    this.#memory.bodies.check(bytes);
  }

  /** Counts the body as at least this large. */
  holdBody(bytes: number): void {
    if (bytes <= this.#bodyBytes) return;
    this.#memory.bodies.take(bytes - this.#bodyBytes);
    this.#bodyBytes = bytes;
  }

  /** Counts the reply in place of the body. */
  holdReply(bytes: number): void {
    this.#memory.replies.take(bytes);
    this.#replyBytes += bytes;
    this.#memory.bodies.used -= this.#bodyBytes;
    this.#bodyBytes = 0;
  }

  /** A buffer of at least this size, with stale contents, valid until `release`. */
  allocate(bytes: number): Buffer {
    const slab = bytes >= WORTH_A_SLAB && bytes <= SLAB_BYTES ? this.slab() : undefined;
    return slab ? Buffer.from(slab) : Buffer.allocUnsafe(bytes);
  }

  /** A slab, if any is left, valid until `release`. */
  slab(): SharedArrayBuffer | undefined {
    const slab = this.#memory.slabs.take();
    if (slab) this.#slabs.push(slab);
    return slab;
  }

  /** Gives a buffer back early. */
  free(view: Uint8Array): void {
    const index = this.#slabs.indexOf(view.buffer as SharedArrayBuffer);
    if (index >= 0) this.#memory.slabs.give(this.#slabs.splice(index, 1)[0]);
  }

  /** Keeps the slabs from ever being reused: a thread that is being stopped may still write to them. */
  forfeit(): void {
    this.#memory.slabs.writeOff(this.#slabs.splice(0).length);
  }

  release(): void {
    this.#memory.bodies.used -= this.#bodyBytes;
    this.#memory.replies.used -= this.#replyBytes;
    // In reverse, so that each tends to serve the same purpose again, and the same pages are touched.
    while (this.#slabs.length > 0) this.#memory.slabs.give(this.#slabs.pop() as SharedArrayBuffer);
  }
}
