import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { getSystemErrorMap } from "node:util";
import { printable } from "../core/index.ts";
import type { Entry } from "../parsers/document/entry.ts";
import { report } from "../server/report.ts";
import { EXIT, UsageError } from "./exit.ts";

/** The most that the service can be set to take. It also ends an endless pipe. */
const MOST_BYTES = 2 ** 30;

export const nameOf = (path: string): string => (path === "-" ? "<stdin>" : printable(path));

/** A file's bytes, or standard input's for "-". */
export async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 22 })) {
      length += chunk.length;
      if (length > MOST_BYTES) throw new Error(`it is larger than the limit of ${MOST_BYTES} bytes`);
      chunks.push(chunk);
    }
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new UsageError(`error: cannot read ${nameOf(path)}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
  return Buffer.concat(chunks);
}

/** A grammar file's entry. If it is unsound, prints its errors and gives `undefined`. */
export async function loadGrammarFile(path: string): Promise<Entry | undefined> {
  // Slow to load, and the built-in grammars do without it.
  const { grammarFileEntry } = await import("../parsers/notations/peggy/index.ts");
  const read = grammarFileEntry(basename(path, ".peggy"), await readBytes(path));
  if (read.ok) return read.entry;
  for (const error of read.errors) console.error(report(nameOf(path), error));
  return undefined;
}

/** Writes to standard output. A reader that stops early, as `head` does, is no error. */
export function print(data: string | Uint8Array): void {
  if (!process.stdout.listeners("error").includes(onOutputError)) process.stdout.on("error", onOutputError);
  process.stdout.write(data);
}

function onOutputError({ code, message }: NodeJS.ErrnoException): void {
  if (code === "EPIPE") return;
  console.error(`error: cannot write the output: ${message}`);
  process.exit(EXIT.wrongUse);
}
