// What runs in each worker thread.
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { Entry } from "../../parsers/entry.ts";
import { builtIn } from "../../parsers/registry.ts";
import { freshBuffer } from "../capacity/buffer-pool.ts";
import { grammarEntries } from "../grammar-files.ts";
import { checkRequest } from "./check-request.ts";
import { type Done, type Task, timedParse } from "./jobs.ts";

/** Above this, a buffer is never one that Node shares among small `Buffer`s. */
const WORTH_TRANSFER = 2 ** 20;

const entries = new Map([...builtIn, ...grammarEntries(workerData)].map((entry) => [entry.name, entry]));

export default function run({ id, job, body, spare }: Task): unknown {
  parentPort?.postMessage(id);
  const buffers = [body.buffer as ArrayBuffer, ...(spare ? [spare] : [])];
  let unused = spare;
  const allocate = (bytes: number): Uint8Array => {
    const buffer = unused && unused.byteLength >= bytes ? unused : freshBuffer(bytes);
    unused = undefined;
    if (buffer !== spare) buffers.push(buffer);
    return Buffer.from(buffer);
  };

  if (job.kind === "check") return handBack({ result: checkRequest(body, job.context), buffers });
  // The same class as on the event loop, so the engines see one kind of array.
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  const result = timedParse(entries.get(job.grammar) as Entry, bytes, job.options, { ...job.context, allocate });
  // JSON that is passed through after decoding lies in a buffer of the decoder's.
  const output = result.outcome.kind === "accepted" ? (result.outcome.json.buffer as ArrayBuffer) : undefined;
  if (output && output.byteLength > WORTH_TRANSFER && !buffers.includes(output)) buffers.push(output);
  return handBack({ result, buffers });
}

const handBack = (done: Done): unknown => move({ [valueSymbol]: done, [transferableSymbol]: done.buffers } as never);
