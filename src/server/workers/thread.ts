// What runs in each worker thread.
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { Entry } from "../../parsers/document/entry.ts";
import { builtIn } from "../../parsers/registry.ts";
import { grammarEntries } from "../grammar-files.ts";
import { Problem } from "../problem.ts";
import { checkRequest } from "./check-request.ts";
import { asBuffer, type Done, type Job, type ResultOf, type Task, timedParse, transferListOf } from "./jobs.ts";

const entries = new Map([...builtIn, ...grammarEntries(workerData)].map((entry) => [entry.name, entry]));

/** Returns once this module has loaded. */
export function ready(): void {}

export default function run(task: Task): Done {
  parentPort?.postMessage(task.id);
  try {
    const [result, bytes] = perform(task);
    return move({
      [valueSymbol]: { result },
      [transferableSymbol]: bytes ? transferListOf(bytes) : [],
    } as never) as never;
  } catch (error) {
    if (error instanceof Problem) return { refusal: { code: error.code, detail: error.detail } };
    throw error;
  }
}

/** The job's result, and the bytes in it that should not be copied. */
function perform({ job, body: view, slab }: Task): [ResultOf<Job>, Uint8Array | undefined] {
  const body = asBuffer(view);
  switch (job.kind) {
    case "parse": {
      const context = { ...job.context, allocate: allocator(slab) };
      const parsed = timedParse(entries.get(job.grammar) as Entry, body, job.options, context);
      return [parsed, parsed.outcome.kind === "accepted" ? parsed.outcome.json : undefined];
    }
    case "check": {
      const checked = checkRequest(body, job.context);
      return [checked, checked.kind === "sound" && checked.result?.ok ? checked.result.json : undefined];
    }
  }
}

/** Gives the slab first, if the output may fit in it, and fresh buffers as the output grows. */
function allocator(slab: SharedArrayBuffer | undefined): (bytes: number) => Buffer {
  let unused = slab;
  return (bytes) => {
    const buffer = unused && bytes <= unused.byteLength ? Buffer.from(unused) : Buffer.allocUnsafe(bytes);
    unused = undefined;
    return buffer;
  };
}
