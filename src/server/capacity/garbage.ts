/** V8 by itself would wait for 32 MiB. */
const MOST_BYTES = 4 * 2 ** 20;
let bytes = 0;

/** Counts a buffer that was used once, and frees such buffers now and then, if the process has exposed `gc`. */
export function noteGarbage({ length }: Uint8Array): void {
  bytes += length;
  if (bytes < MOST_BYTES) return;
  bytes = 0;
  globalThis.gc?.({ type: "minor" });
}
