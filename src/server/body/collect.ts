import type { Readable } from "node:stream";
import type { Lease } from "../capacity/memory.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Problem } from "../problem.ts";

export interface Limit {
  bytes: number;
  exceeded(): Problem;
}

/** How far a buffer may run ahead of the bytes that have come: far if their total is declared, to copy them once. */
const GROWTH = { declared: 64, unknown: 4 };

/**
 * Gathers a stream into one buffer, and counts its bytes as they come. Each chunk is copied at once, so a body sent
 * a byte at a time takes no more memory than any other. After a failure the stream keeps flowing, to nowhere.
 */
export function collect(
  stream: Readable,
  exchange: Exchange,
  lease: Lease,
  limit: Limit,
  declared?: number,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let buffer: Buffer = NOTHING;
    let length = 0;

    const append = (chunk: Buffer): void => {
      const needed = length + chunk.length;
      if (needed > limit.bytes) throw limit.exceeded();
      lease.holdBody(needed);
      if (length === 0 && needed === declared) buffer = chunk;
      else {
        if (needed > buffer.length) grow(needed);
        // Unlike `copy`, this does not go byte by byte into shared memory.
        buffer.fill(chunk, length, needed);
      }
      length = needed;
    };
    const grow = (needed: number): void => {
      const size = declared ? Math.min(needed * GROWTH.declared, declared) : needed * GROWTH.unknown;
      const larger = lease.allocate(Math.max(needed, Math.min(size, limit.bytes)));
      buffer.copy(larger, 0, 0, length);
      lease.free(buffer);
      buffer = larger;
    };
    const onData = (chunk: Buffer): void => {
      try {
        append(chunk);
      } catch (error) {
        fail(error);
      }
    };
    const fail = (error: unknown): void => {
      stream.off("data", onData);
      buffer = NOTHING;
      reject(error);
    };

    stream.on("data", onData).on("error", fail);
    stream.on("end", () => {
      resolve(length === buffer.length ? buffer : buffer.subarray(0, length));
      // An idle connection keeps its last request, and with it these listeners.
      buffer = NOTHING;
    });
    exchange.onInterrupt(fail);
  });
}

const NOTHING = Buffer.alloc(0);
