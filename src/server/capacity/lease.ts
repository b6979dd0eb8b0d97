import type { OpenFile, SpoolFile } from "../spool/file.ts";
import type { Spool } from "../spool/spool.ts";
import type { Memory } from "./memory.ts";
import { SLAB_BYTES } from "./slabs.ts";

/** Below this, a fresh buffer costs next to nothing. */
const WORTH_A_SLAB = 2 ** 16;

/** One request's share of memory and disk. Its handler calls `release` in a `finally`, so no exit path can keep any. */
export class Lease {
  readonly #memory: Memory;
  readonly #spool: Spool;
  readonly #files: SpoolFile[] = [];
  readonly #slabs: SharedArrayBuffer[] = [];
  #bodyBytes = 0;
  #replyBytes = 0;

  constructor({ memory, spool }: { memory: Memory; spool: Spool }) {
    this.#memory = memory;
    this.#spool = spool;
  }

  /** Refuses a body that would not fit now. It reserves nothing: a header alone must not lock others out. */
  expectBody(bytes: number, place: "memory" | "disk"): void {
    (place === "disk" ? this.#spool.room : this.#memory.bodies).check(bytes);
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
    this.dropBody();
  }

  /** Counts a part of a reply that has begun, and so cannot be refused, or takes one off the count. */
  countReply(bytes: number): void {
    this.#memory.replies.used += bytes;
    this.#replyBytes += bytes;
  }

  dropBody(): void {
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

  /** An empty file in the spool, valid until `release`. */
  createFile(): SpoolFile {
    const file = this.#spool.create();
    this.#files.push(file);
    return file;
  }

  spool(file: SpoolFile, bytes: Uint8Array): Promise<void> | undefined {
    return this.#spool.append(file, bytes);
  }

  /** Gives a buffer or a file back early. */
  free(held: Uint8Array | OpenFile): void {
    if ("fd" in held) {
      const index = this.#files.findIndex(({ fd }) => fd === held.fd);
      if (index >= 0) this.#spool.discard(this.#files.splice(index, 1)[0]);
    } else {
      const index = this.#slabs.indexOf(held.buffer as SharedArrayBuffer);
      if (index >= 0) this.#memory.slabs.give(this.#slabs.splice(index, 1)[0]);
    }
  }

  /** Keeps the slabs from ever being reused: a thread that is being stopped may still write to them. */
  forfeit(): void {
    this.#memory.slabs.writeOff(this.#slabs.splice(0).length);
  }

  release(): void {
    this.dropBody();
    this.#memory.replies.used -= this.#replyBytes;
    while (this.#files.length > 0) this.#spool.discard(this.#files.pop() as SpoolFile);
    // In reverse, so that each tends to serve the same purpose again, and the same pages are touched.
    while (this.#slabs.length > 0) this.#memory.slabs.give(this.#slabs.pop() as SharedArrayBuffer);
  }
}
