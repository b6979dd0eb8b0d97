import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** With the status that a shell gives a process that a signal has ended. */
const exit = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);

/** Process 1, as in a container, is sent no signal that it does not handle. Any other is best left to the system. */
export const isFirstProcess = process.pid === 1;

export function obeySignals(): void {
  if (isFirstProcess) for (const signal of SIGNALS) process.on(signal, exit);
}

/** For a command that has handlers of its own by now. */
export function stopObeyingSignals(): void {
  for (const signal of SIGNALS) process.off(signal, exit);
}
