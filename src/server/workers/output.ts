// How large buffers get from a thread to the socket without being copied, and go back to the system afterwards.
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { SLAB_BYTES } from "../capacity/slabs.ts";

/** Above this, a buffer is never one that Node deals out among small `Buffer`s. */
const WORTH_TRANSFER = 2 ** 17;
/** From this size on, output is given all the room it may ever need: pages that stay untouched cost nothing, and growing copies. */
const HUGE = 32 * 2 ** 20;

/** What to transfer with a message, so that these bytes are not copied. A slab needs no transfer. */
export const transferListOf = (views: readonly (Uint8Array | undefined)[]): ArrayBuffer[] =>
  [...new Set(views.map((view) => view?.buffer))].filter(
    (buffer): buffer is ArrayBuffer => buffer instanceof ArrayBuffer && buffer.byteLength > WORTH_TRANSFER,
  );

let nowhere: MessagePort | undefined;

/**
 * Frees large buffers now, by sending them to a closed port, and leaves their views empty. The collector would keep one
 * request's until well into the next.
 */
export function discard(buffers: readonly ArrayBuffer[]): void {
  const large = buffers.filter(({ byteLength }) => byteLength > SLAB_BYTES);
  if (large.length === 0) return;
  nowhere ??= new MessageChannel().port1;
  nowhere.close();
  nowhere.postMessage(undefined, large);
}

/** A `Buffer` loses its class between threads. With it back, the engines see one kind of array. */
export const asBuffer = (view: Uint8Array): Buffer => Buffer.from(view.buffer, view.byteOffset, view.length);

/** Gives the slab first, from `used` on, if the output may fit there, and fresh buffers as the output grows. */
export function roomIn(slab: SharedArrayBuffer | undefined, used: number, mostBytes = 0): (bytes: number) => Buffer {
  let unused = slab;
  return (bytes) => {
    const fitting = unused && used + bytes <= unused.byteLength ? Buffer.from(unused, used) : undefined;
    unused = undefined;
    return fitting ?? Buffer.allocUnsafe(bytes < HUGE ? bytes : Math.max(bytes, mostBytes));
  };
}
