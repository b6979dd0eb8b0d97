type Fill = (this: Uint8Array, source: Uint8Array, from: number, to: number) => void;

const fill = (globalThis as { Buffer?: { prototype: { fill: Fill } } }).Buffer?.prototype.fill;

/**
 * `target.set(source, at)`. Where either is shared between threads, V8 copies a word or even a byte at a time, and waits
 * for each cache line. Node's way to fill a buffer with a pattern, if it is there, is a plain `memcpy`.
 */
export function copyBytes(source: Uint8Array, target: Uint8Array, at: number): void {
  const shared = source.length > 256 && !(source.buffer instanceof ArrayBuffer && target.buffer instanceof ArrayBuffer);
  if (fill && shared) fill.call(target, source, at, at + source.length);
  else target.set(source, at);
}
