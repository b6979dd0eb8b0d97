export const SLAB_BYTES = 8 * 2 ** 20;
const MOST_SLABS = 16;

/**
 * A fixed stock of buffers that all threads can reach. Pages that were never written cost no memory.
 *
 * They are reused, since faulting in fresh pages costs as much as parsing them, and never cleared: whoever takes one
 * may expose only the bytes that it has written. They are shared rather than transferred, since after one transfer V8
 * checks every typed-array access in that thread, and each further one brings the next full collection closer.
 */
export class Slabs {
  readonly #idle: SharedArrayBuffer[] = [];
  #count = 0;

  take(): SharedArrayBuffer | undefined {
    if (this.#idle.length > 0 || this.#count === MOST_SLABS) return this.#idle.pop();
    this.#count++;
    return new SharedArrayBuffer(SLAB_BYTES);
  }

  give(slab: SharedArrayBuffer): void {
    this.#idle.push(slab);
  }

  /** Lets new slabs take the place of some that will not come back. */
  writeOff(count: number): void {
    this.#count -= count;
  }
}
