import { randomUUID } from "node:crypto";
import { close, createWriteStream, openSync, read, readSync, unlinkSync, type WriteStream } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

/** How much may wait for the disk before the sender has to. */
const BUFFERED_BYTES = 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

/** An open file, as plain data: every thread of the process can read it. */
export interface OpenFile {
  readonly fd: number;
  readonly size: number;
}

/** Fills a buffer from a place in a file, as far as the file goes, and gives the part that was filled. */
export function readAt({ fd, size }: OpenFile, position: number, buffer: Buffer): Buffer {
  const length = Math.min(buffer.length, size - position);
  for (let filled = 0; filled < length; ) {
    const count = readSync(fd, buffer, filled, length - filled, position + filled);
    if (count === 0) throw new Error("it became shorter while it was read");
    filled += count;
  }
  return buffer.subarray(0, length);
}

/** A file's bytes. Unlike Node's stream of a file, this leaves it open. */
export async function* chunksOf({ fd, size }: OpenFile): AsyncGenerator<Buffer> {
  for (let position = 0; position < size; ) {
    const { buffer, bytesRead } = await promisify(read)(fd, Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** A file without a name. The system frees it when it is closed, however the process ends. */
export class SpoolFile implements OpenFile {
  readonly fd: number;
  size = 0;
  readonly #stream: WriteStream;
  #written: Promise<void> = Promise.resolve();

  constructor(folder: string) {
    // Both at once, so that not even a signal's handler can come between them.
    const path = join(folder, `totalparse-${randomUUID()}`);
    this.fd = openSync(path, "wx+", 0o600);
    unlinkSync(path);
    this.#stream = createWriteStream("", { fd: this.fd, autoClose: false, highWaterMark: BUFFERED_BYTES });
    // A failure reaches whoever waits for a write, or for the end.
    this.#stream.on("error", () => {});
  }

  /** Adds bytes, which must stay as they are until they are written. If it gives a promise, wait for that. */
  append(bytes: Uint8Array): Promise<void> | undefined {
    this.size += bytes.length;
    let hasRoom = true;
    const written = new Promise<void>((resolve, reject) => {
      hasRoom = this.#stream.write(bytes, (error) => (error ? reject(this.#stream.errored ?? error) : resolve()));
    });
    this.#written = written.catch(() => {});
    return hasRoom ? undefined : written;
  }

  /** Settles once all that was added can be read. */
  async flush(): Promise<OpenFile> {
    await this.#written;
    if (this.#stream.errored) throw this.#stream.errored;
    return { fd: this.fd, size: this.size };
  }

  /** Waits for writes under way first, which would otherwise land in the next file to get this descriptor. */
  async close(): Promise<void> {
    await this.#written;
    await promisify(close)(this.fd);
  }
}
