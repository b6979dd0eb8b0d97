import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/**
 * Node puts each chunk of a body in a new buffer, and frees about 32 MiB of them at a time. Left alone, that costs more
 * than parsing does. The cures concern the whole process, so `buildApp` leaves them to whoever owns it.
 */
export function tuneMemory(): void {
  // glibc would hand the pages back and fault them in again. It keeps twice the largest block that it has freed.
  Buffer.allocUnsafeSlow(24 * 2 ** 20);
  // The chunks count as growth of a small heap, so V8 would collect all of it every few requests.
  setFlagsFromString("--heap-growing-percent=200");
  // With this, the service frees the chunks sooner.
  setFlagsFromString("--expose-gc");
  globalThis.gc ??= runInNewContext("gc");
}
