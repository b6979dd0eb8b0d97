import type { Lease } from "../capacity/lease.ts";
import type { SpoolFile } from "../spool/file.ts";
import type { Stored } from "../spool/stored.ts";
import type { Sink } from "./sink.ts";

/** How far a buffer may run ahead of the bytes that have come: far if their total is declared, to copy them once. */
const GROWTH = { declared: 64, unknown: 4 };
const NOTHING = Buffer.alloc(0);

/**
 * Gathers bytes in one buffer, and moves them to the spool if there are more than `memoryBytes`. Each chunk is counted
 * and copied as it comes, so a body sent a byte at a time takes no more memory than any other.
 */
export class Store implements Sink<Stored> {
  readonly #lease: Lease;
  readonly #memoryBytes: number;
  readonly #declared: number;
  #buffer: Buffer = NOTHING;
  #length = 0;
  #file: SpoolFile | undefined;

  /** `declared` is the most bytes that will come, or 0 if that is unknown. */
  constructor(lease: Lease, memoryBytes: number, declared = 0) {
    this.#lease = lease;
    this.#memoryBytes = memoryBytes;
    this.#declared = declared;
  }

  write(chunk: Buffer): Promise<unknown> | undefined {
    if (this.#file) return this.#lease.spool(this.#file, chunk);
    const needed = this.#length + chunk.length;
    if (Math.max(needed, this.#declared) > this.#memoryBytes) return this.#spill(chunk);
    this.#lease.holdBody(needed);
    if (this.#length === 0 && needed === this.#declared) this.#buffer = chunk;
    else {
      if (needed > this.#buffer.length) this.#grow(needed);
      // Unlike `copy`, this does not go byte by byte into shared memory.
      this.#buffer.fill(chunk, this.#length, needed);
    }
    this.#length = needed;
    return undefined;
  }

  end(): Stored | Promise<Stored> {
    return this.#file?.flush() ?? this.#take();
  }

  #take(): Buffer {
    const bytes = this.#length === this.#buffer.length ? this.#buffer : this.#buffer.subarray(0, this.#length);
    this.#buffer = NOTHING;
    return bytes;
  }

  #grow(needed: number): void {
    const size = this.#declared ? Math.min(needed * GROWTH.declared, this.#declared) : needed * GROWTH.unknown;
    const larger = this.#lease.allocate(Math.max(needed, Math.min(size, this.#memoryBytes)));
    this.#buffer.copy(larger, 0, 0, this.#length);
    this.#lease.free(this.#buffer);
    this.#buffer = larger;
  }

  async #spill(chunk: Buffer): Promise<void> {
    const [file, held] = [this.#lease.createFile(), this.#take()];
    this.#file = file;
    await Promise.all([this.#lease.spool(file, held), this.#lease.spool(file, chunk), file.flush()]);
    this.#lease.free(held);
    this.#lease.dropBody();
  }
}
