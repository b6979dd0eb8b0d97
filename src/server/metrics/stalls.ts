const TICK_MS = 50;
const STALL_MS = 250;

/**
 * Reports each time that the event loop is held for long, and gives the function that stops watching. A percentile of
 * the loop's delay cannot show this: however long a stall is, it is one sample among thousands.
 */
export function watchForStalls(onStall: (ms: number) => void): () => void {
  let last = performance.now();
  const timer = setInterval(() => {
    const now = performance.now();
    const late = now - last - TICK_MS;
    if (late > STALL_MS) onStall(late);
    last = now;
  }, TICK_MS).unref();
  return () => clearInterval(timer);
}
