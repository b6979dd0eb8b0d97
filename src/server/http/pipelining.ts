import { Problem } from "../problem.ts";
import type { Exchange } from "./exchange.ts";

/** How long pipelined requests may follow one another before other callers get the event loop. */
const SLICE_MS = 5;

const WAITED_TOO_LONG = new Problem("overloaded", "the requests before this one on its connection took too long");

let sliceEnds: number | undefined;

/** Waits until the replies before a pipelined request have left. Without this, one write could start a thousand parses. */
export function waitInLine(exchange: Exchange, patienceMs: number): Promise<void> {
  let timer: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    timer = setTimeout(reject, patienceMs, WAITED_TOO_LONG);
    exchange.onInterrupt(reject);
    // Node gives a reply the socket when it is the next to go.
    const { raw } = exchange.reply;
    if (raw.socket) withinSlice(resolve);
    else raw.once("socket", () => withinSlice(resolve));
  }).finally(() => clearTimeout(timer));
}

function withinSlice(resume: () => void): void {
  if (sliceEnds === undefined) {
    sliceEnds = performance.now() + SLICE_MS;
    setImmediate(() => (sliceEnds = undefined));
  }
  if (performance.now() < sliceEnds) resume();
  else setImmediate(resume);
}
