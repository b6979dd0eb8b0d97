import type { Readable } from "node:stream";
import { noteGarbage } from "../capacity/garbage.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Problem } from "../problem.ts";

/** Where a stream of bytes goes. Either method may throw a `Problem`. */
export interface Sink<Result> {
  /** If this gives a promise, the next chunk waits for it. */
  write(chunk: Buffer): Promise<unknown> | undefined;
  end(): Result | Promise<Result>;
}

export interface Limit {
  bytes: number;
  exceeded(): Problem;
}

/** Pours a stream into a sink, up to a limit. After a failure the stream keeps flowing, to nowhere. */
export function pour<Result>(stream: Readable, into: Sink<Result>, limit: Limit, exchange: Exchange): Promise<Result> {
  return new Promise((resolve, reject) => {
    // Dropped at the end, since an idle connection keeps its last request, and with it these listeners.
    let sink: Sink<Result> | undefined = into;
    let length = 0;

    const fail = (error: unknown): void => {
      sink = undefined;
      stream.resume();
      reject(error);
    };
    const onData = (chunk: Buffer): void => {
      if (!sink) return;
      try {
        length += chunk.length;
        if (length > limit.bytes) throw limit.exceeded();
        const written = sink.write(chunk);
        noteGarbage(chunk);
        if (!written) return;
        stream.pause();
        written.then(() => stream.resume(), fail);
      } catch (error) {
        fail(error);
      }
    };
    const onEnd = (): void => {
      try {
        if (sink) resolve(sink.end());
        sink = undefined;
      } catch (error) {
        fail(error);
      }
    };

    stream.on("data", onData).on("error", fail).on("end", onEnd);
    exchange.onInterrupt(fail);
  });
}
