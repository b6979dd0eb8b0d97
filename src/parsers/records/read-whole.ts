import { JsonBuffer, requireRoom, TooLarge } from "../../core/index.ts";
import type { Options } from "../document/entry.ts";
import type { RecordFormat } from "./format.ts";
import { Ledger, newTally, type Output, type RecordContext, type Tally } from "./ledger.ts";
import { isRefused, readStretch } from "./read-stretch.ts";

const START = { line: 1, column: 1, offset: 0 };
const NO_OUTPUT: Output = { ndjson: false, enough: Infinity };

/** Reads the records of a text in memory. Where it can, it checks and writes them in one pass. */
export function readWhole(
  grammar: string,
  format: RecordFormat,
  text: Uint8Array,
  options: Options,
  context: RecordContext & { ndjson?: boolean },
): { tally: Tally; json?: Uint8Array; rejects?: Uint8Array } {
  const skips = options.errors === "skip";
  const pass = (output: Output, checked?: Tally): Tally => {
    const tally = newTally(skips ? "skip" : "search", !checked, checked?.settled);
    const quiet = output === NO_OUTPUT ? { ...context, onReject: undefined } : context;
    const ledger = new Ledger({ text, at: 0, place: START, last: true }, tally, output, quiet);
    readStretch(grammar, format, { tally }, ledger, output);
    return tally;
  };

  const checked = format.looksAhead ? pass(NO_OUTPUT) : undefined;
  if (checked && isRefused(checked)) return { tally: checked };
  try {
    const { ndjson = false } = context;
    // Pages that stay untouched take no memory, whereas growing copies all that is written.
    const values = new JsonBuffer(context, (ndjson || options.rows === "objects" ? 4 : 2) * text.length + 256);
    const rejects = skips && !ndjson ? new JsonBuffer({ maxOutputBytes: context.maxOutputBytes }, 16) : undefined;
    rejects?.json("[");
    const tally = pass({ ndjson, values, rejects: ndjson ? values : rejects, enough: Infinity }, checked);
    rejects?.json("]");
    requireRoom(values.length + (rejects?.length ?? 0), context);
    return { tally: checked ?? tally, json: values.finish(), rejects: rejects?.finish() };
  } catch (error) {
    if (checked || !(error instanceof TooLarge) || error.limit === "input") throw error;
    // A fault further on matters more to the sender than the size of the reply.
    const tally = pass(NO_OUTPUT);
    if (isRefused(tally)) return { tally };
    throw error;
  }
}
