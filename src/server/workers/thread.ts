// What runs in each worker thread.
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { Entry } from "../../parsers/document/entry.ts";
import { OptionError } from "../../parsers/document/options.ts";
import { builtIn } from "../../parsers/registry.ts";
import { grammarEntries } from "../grammar-files.ts";
import { Problem } from "../problem.ts";
import { checkRequest } from "./check-request.ts";
import { type Done, type Job, type Parsed, type ResultOf, type Task, timedParse } from "./jobs.ts";
import { asBuffer, discard, roomIn, transferListOf } from "./output.ts";
import { takeTurn } from "./turn.ts";
import { type Examples, warmUp } from "./warm-up.ts";

const entries = new Map([...builtIn, ...grammarEntries(workerData)].map((entry) => [entry.name, entry]));

export const ready = (examples: Examples): void => warmUp(entries, examples);

export default function run(task: Task): Done {
  parentPort?.postMessage(task.id);
  try {
    const [result, output] = perform(task);
    const moved = transferListOf(output);
    // The output may be a view of the body.
    if (!("fd" in task.body)) discard(transferListOf([task.body]).filter((buffer) => !moved.includes(buffer)));
    return move({ [valueSymbol]: { result }, [transferableSymbol]: moved } as never) as never;
  } catch (error) {
    if (error instanceof Problem) return { refusal: { code: error.code, detail: error.detail } };
    if (error instanceof OptionError) return { refusal: { code: error.code, detail: error.message } };
    throw error;
  }
}

/** The job's result, and the bytes in it that should not be copied. */
function perform({ job, body: given, slab }: Task): [ResultOf<Job>, (Uint8Array | undefined)[]] {
  const body = "fd" in given ? given : asBuffer(given);
  switch (job.kind) {
    case "parse": {
      const context = { ...job.context, allocate: roomIn(slab, 0, job.context.maxOutputBytes) };
      const parsed = timedParse(entries.get(job.grammar) as Entry, body as Buffer, job.options, context);
      return [parsed, outputOf(parsed)];
    }
    case "turn": {
      const turn = takeTurn(entries.get(job.grammar) as Entry, job, body, slab);
      return [turn, turn.output];
    }
    case "check": {
      const checked = checkRequest(body as Buffer, job.context);
      return [checked, checked.ok && checked.trial ? outputOf(checked.trial) : []];
    }
  }
}

const outputOf = ({ outcome }: Parsed): (Uint8Array | undefined)[] =>
  outcome.kind === "accepted" ? [outcome.json, outcome.rejects] : [];
