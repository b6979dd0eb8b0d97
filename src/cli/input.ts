import { createReadStream, fstatSync, openSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { getSystemErrorMap } from "node:util";
import { printable } from "../core/index.ts";
import { SpoolFile } from "../server/spool/file.ts";
import type { Stored } from "../server/spool/stored.ts";
import { UsageError } from "./exit.ts";

/** The most that can be parsed in one go. It also ends an endless pipe. */
const MOST_BYTES = 2 ** 30;
/** Records are kept in memory up to this size. */
const SMALL_BYTES = 16 * 2 ** 20;

export const nameOf = (path: string): string => (path === "-" ? "<stdin>" : printable(path));

/** All of a file's bytes, or of standard input's for "-". */
export const readWhole = (path: string): Promise<Buffer> => reading(path, () => gather(path, false) as Promise<Buffer>);

/** A document of records, of any size. A large file is read where it is, and a long pipe is copied to disk. */
export const openRecords = (path: string, onProgress: (bytes: number) => void): Promise<Stored> =>
  reading(path, async () => {
    const file = path === "-" ? undefined : statSync(path);
    if (file?.isFile() && file.size > SMALL_BYTES) return { fd: openSync(path, "r"), size: file.size };
    return gather(path, true, onProgress);
  });

/** Gives a function that throws if the file has been rewritten since, as its two readings could then disagree. */
export function guardAgainstChange(path: string, document: Stored): () => void {
  if (!("fd" in document)) return () => {};
  const before = fstatSync(document.fd);
  return () => {
    const { size, mtimeMs } = fstatSync(document.fd);
    // A log that grows is read as far as it went.
    if (size > document.size || (size === document.size && mtimeMs === before.mtimeMs)) return;
    throw new UsageError(`error: cannot read ${nameOf(path)}: it changed while it was read`);
  };
}

async function gather(path: string, maySpool: boolean, onProgress?: (bytes: number) => void): Promise<Stored> {
  // Node would give it as an empty stream.
  if (path === "-" && fstatSync(0).isDirectory()) throw new Error("it is a directory");
  const chunks: Buffer[] = [];
  let length = 0;
  let spool: SpoolFile | undefined;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
    chunks.push(chunk);
    length += chunk.length;
    onProgress?.(length);
    if (maySpool && !spool && length > SMALL_BYTES) {
      spool = trySpool();
      maySpool = spool !== undefined;
    }
    if (spool) for (const held of chunks.splice(0)) await spool.append(held)?.catch(refuseCopy);
    else if (length > MOST_BYTES) {
      const cure = `a larger one must be made of records, and if it comes through a pipe, ${tmpdir()} must be writable`;
      throw new Error(`it is larger than the limit of ${MOST_BYTES} bytes; ${cure}`);
    }
  }
  return spool?.flush().catch(refuseCopy) ?? Buffer.concat(chunks);
}

/** On a read-only file system, as in a container, memory has to do. */
function trySpool(): SpoolFile | undefined {
  try {
    return new SpoolFile(tmpdir());
  } catch {
    return undefined;
  }
}

function refuseCopy(error: unknown): never {
  throw new Error(`its copy in ${tmpdir()} failed: ${reasonFor(error)}; name a file, or set TMPDIR`);
}

async function reading<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw new UsageError(`error: cannot read ${nameOf(path)}: ${reasonFor(error)}`);
  }
}

function reasonFor(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
