// Fresh pages cost as much as parsing does, so the largest array that a tape has given back serves the next one.

/** Up to 32 MiB is kept for good, and up to 128 MiB for a moment, in case large documents come in a row. */
const KEPT_CELLS = 2 ** 23;
const MOST_CELLS = 2 ** 25;
const MOMENT_MS = 1000;

let spare: Int32Array | undefined;
let expiry: ReturnType<typeof setTimeout> | undefined;

/** At least this many cells, with stale contents. */
export function takeCells(length: number): Int32Array {
  if (!spare || spare.length < length) return new Int32Array(length);
  const cells = spare;
  spare = undefined;
  return cells;
}

export function keepSpare(cells: Int32Array): void {
  if (cells.length > MOST_CELLS || cells.length <= (spare?.length ?? 0)) return;
  spare = cells;
  if (cells.length <= KEPT_CELLS || expiry) return;
  expiry = setTimeout(dropIfLarge, MOMENT_MS);
  // Browsers have no such method, and no need of it.
  expiry.unref?.();
}

function dropIfLarge(): void {
  if (spare && spare.length > KEPT_CELLS) spare = undefined;
  expiry = undefined;
}
