// How output gets from a thread to the socket without being copied.

/** Above this, a buffer is never one that Node deals out among small `Buffer`s. */
const WORTH_TRANSFER = 2 ** 17;

/** What to transfer with a message, so that these bytes are not copied. A slab needs no transfer. */
export const transferListOf = (views: readonly (Uint8Array | undefined)[]): ArrayBuffer[] =>
  [...new Set(views.map((view) => view?.buffer))].filter(
    (buffer): buffer is ArrayBuffer => buffer instanceof ArrayBuffer && buffer.byteLength > WORTH_TRANSFER,
  );

/** A `Buffer` loses its class between threads. With it back, the engines see one kind of array. */
export const asBuffer = (view: Uint8Array): Buffer => Buffer.from(view.buffer, view.byteOffset, view.length);

/** Gives the slab first, from `used` on, if the output may fit there, and fresh buffers as the output grows. */
export function roomIn(slab: SharedArrayBuffer | undefined, used = 0): (bytes: number) => Buffer {
  let unused = slab;
  return (bytes) => {
    const buffer = unused && used + bytes <= unused.byteLength ? Buffer.from(unused, used) : Buffer.allocUnsafe(bytes);
    unused = undefined;
    return buffer;
  };
}
