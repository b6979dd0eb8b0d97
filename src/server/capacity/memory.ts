import { Problem } from "../problem.ts";
import type { Settings } from "../settings.ts";
import { BufferPool, SMALLEST_POOLED } from "./buffer-pool.ts";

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
  readonly buffers = new BufferPool();

  constructor({ maxInflightBytes, maxReplyBytes }: Settings) {
    this.bodies = new Allowance(maxInflightBytes, "the bodies in flight (MAX_INFLIGHT_BYTES)");
    this.replies = new Allowance(maxInflightBytes + maxReplyBytes, "the replies that wait to be read");
  }
}

/** One request's share of the memory. Its handler calls `release` in a `finally`, so no exit path can keep any. */
export class Lease {
  readonly #memory: Memory;
  readonly #buffers: ArrayBuffer[] = [];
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
    if (bytes < SMALLEST_POOLED) return Buffer.allocUnsafe(bytes);
    const buffer = this.#memory.buffers.take(bytes);
    this.adopt([buffer]);
    return Buffer.from(buffer);
  }

  /** Gives a buffer back early. */
  free(view: Uint8Array): void {
    const index = this.#buffers.indexOf(view.buffer as ArrayBuffer);
    if (index >= 0) this.#memory.buffers.give(this.#buffers.splice(index, 1)[0]);
  }

  /** The bytes in a buffer that nothing else uses, as a transfer needs. Small buffers share their memory. */
  exclusive(view: Uint8Array): Uint8Array {
    return this.#buffers.includes(view.buffer as ArrayBuffer) ? view : new Uint8Array(view);
  }

  /** An idle buffer for output whose size is not known yet. Whoever takes it hands it to `adopt` afterwards. */
  spare(): ArrayBuffer | undefined {
    return this.#memory.buffers.takeLargest();
  }

  adopt(buffers: readonly ArrayBuffer[]): void {
    this.#buffers.push(...buffers);
  }

  release(): void {
    this.#memory.bodies.used -= this.#bodyBytes;
    this.#memory.replies.used -= this.#replyBytes;
    for (const buffer of this.#buffers) this.#memory.buffers.give(buffer);
  }
}
