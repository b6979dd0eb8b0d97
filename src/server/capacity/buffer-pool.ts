/** Below this, a fresh buffer costs less than keeping one. */
export const SMALLEST_POOLED = 2 ** 16;
const MOST_IDLE_BYTES = 128 * 2 ** 20;
const MOST_IDLE_BUFFERS = 64;

/** Sizes are powers of two, so that a buffer fits the next request too. Pages never written cost no memory. */
export const freshBuffer = (bytes: number): ArrayBuffer =>
  Buffer.allocUnsafeSlow(2 ** Math.ceil(Math.log2(bytes))).buffer;

/**
 * Keeps large buffers for reuse, since faulting in fresh pages costs as much as parsing them. They are not cleared:
 * whoever takes one may expose only the bytes that it has written.
 */
export class BufferPool {
  /** Oldest first. */
  readonly #idle: ArrayBuffer[] = [];
  #idleBytes = 0;

  /** The smallest idle buffer that fits, or else a fresh one. */
  take(bytes: number): ArrayBuffer {
    return this.#remove((size) => (size >= bytes ? -size : undefined)) ?? freshBuffer(bytes);
  }

  takeLargest(): ArrayBuffer | undefined {
    return this.#remove((size) => size);
  }

  give(buffer: ArrayBuffer): void {
    // One that went to a worker and never came back has no bytes.
    if (buffer.byteLength < SMALLEST_POOLED || buffer.byteLength > MOST_IDLE_BYTES) return;
    this.#idle.push(buffer);
    this.#idleBytes += buffer.byteLength;
    while (this.#idleBytes > MOST_IDLE_BYTES || this.#idle.length > MOST_IDLE_BUFFERS) this.#removeAt(0);
  }

  /** Removes the buffer of the highest merit, and of those the one last used. */
  #remove(merit: (size: number) => number | undefined): ArrayBuffer | undefined {
    const merits = this.#idle.map((buffer) => merit(buffer.byteLength) ?? -Infinity);
    const best = Math.max(...merits);
    return best === -Infinity ? undefined : this.#removeAt(merits.lastIndexOf(best));
  }

  #removeAt(index: number): ArrayBuffer {
    const [buffer] = this.#idle.splice(index, 1);
    this.#idleBytes -= buffer.byteLength;
    return buffer;
  }
}
