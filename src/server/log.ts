import { setTimeout as sleep } from "node:timers/promises";
import { type Level, type Logger, pino } from "pino";

/** How much may wait for a reader of standard output. Past it, lines are dropped, and the service goes on. */
const MOST_UNREAD = 2 * 2 ** 20;

/** The lines of this turn of the event loop, which go out in one write. */
let lines = "";
let watching = false;

/**
 * A log on standard output that never waits for its reader. pino's own destination keeps every unread line, and at
 * exit waits for ever to write them.
 */
export function createLog(level: Level | "silent", onDrop: () => void): Logger {
  const write = (line: string): void => {
    if (process.stdout.writableLength + lines.length > MOST_UNREAD) onDrop();
    else {
      if (lines === "") setImmediate(flush);
      lines += line;
    }
  };
  if (level !== "silent" && !watching) {
    watching = true;
    process.on("exit", flush);
    // A reader that has gone, or a full disk, is no reason to stop serving.
    process.stdout.on("error", () => {});
  }
  return pino({ level }, { write });
}

function flush(): void {
  if (lines !== "") process.stdout.write(lines);
  lines = "";
}

/** Settles once the log has left the process, or the time is up. */
export async function finishLog(patienceMs: number): Promise<void> {
  flush();
  await Promise.race([new Promise((written) => process.stdout.write("", written)), sleep(patienceMs)]);
}
