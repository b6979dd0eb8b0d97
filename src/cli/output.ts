import { fstatSync, writeFileSync } from "node:fs";
import { EXIT } from "./exit.ts";

/** Whoever read standard output has stopped, as `head` does. That is no error. */
export let readerHasGone = false;

function onFailure({ code, message }: NodeJS.ErrnoException): void {
  if (code === "EPIPE" || readerHasGone) return;
  console.error(`error: cannot write the output: ${message}`);
  process.exit(EXIT.wrongUse);
}

process.stdout.on("error", onFailure);
// There is nowhere left to tell of it.
process.stderr.on("error", () => {});

/** Writes to standard output, and settles once the bytes have left. */
export const print = fstatSync(process.stdout.fd).isFile() ? printToFile : printToStream;

/** Node's own stream takes no notice when a full disk accepts only a part of a write. */
async function printToFile(data: string | Uint8Array): Promise<void> {
  try {
    writeFileSync(process.stdout.fd, data);
  } catch (error) {
    onFailure(error as NodeJS.ErrnoException);
  }
}

function printToStream(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => {
    process.stdout.write(data, (error) => {
      readerHasGone ||= (error as NodeJS.ErrnoException | null)?.code === "EPIPE";
      resolve();
    });
  });
}

/** Writes reports to standard error, in the same way. */
export function tell(reports: readonly string[]): Promise<void> | undefined {
  if (reports.length === 0) return undefined;
  return new Promise((resolve) => process.stderr.write(`${reports.join("\n")}\n`, () => resolve()));
}
