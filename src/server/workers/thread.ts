// What runs in each worker thread.
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { Entry } from "../../parsers/entry.ts";
import { builtIn } from "../../parsers/registry.ts";
import { grammarEntries } from "../grammar-files.ts";
import { checkRequest } from "./check-request.ts";
import { type Task, timedParse, transferListOf } from "./jobs.ts";

const entries = new Map([...builtIn, ...grammarEntries(workerData)].map((entry) => [entry.name, entry]));

/** Returns once this module has loaded. */
export function ready(): void {}

export default function run({ id, job, body, slab }: Task): unknown {
  parentPort?.postMessage(id);
  if (job.kind === "check") {
    const checked = checkRequest(body, job.context);
    return checked.kind === "sound" && checked.result?.ok ? handBack(checked, checked.result.json) : checked;
  }

  let unused = slab;
  const allocate = (bytes: number): Buffer => {
    const buffer = unused && bytes <= unused.byteLength ? Buffer.from(unused) : Buffer.allocUnsafe(bytes);
    unused = undefined;
    return buffer;
  };
  // The same class as on the event loop, so the engines see one kind of array.
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  const parsed = timedParse(entries.get(job.grammar) as Entry, bytes, job.options, { ...job.context, allocate });
  return parsed.outcome.kind === "accepted" ? handBack(parsed, parsed.outcome.json) : parsed;
}

const handBack = (result: object, json: Uint8Array): unknown =>
  move({ [valueSymbol]: result, [transferableSymbol]: transferListOf(json) } as never);
