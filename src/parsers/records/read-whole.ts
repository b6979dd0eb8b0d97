import { JsonBuffer, requireRoom, TooLarge } from "../../core/index.ts";
import type { Options } from "../document/entry.ts";
import type { RecordFormat } from "./format.ts";
import { Ledger, newTally, type Output, type RecordContext, type Tally } from "./ledger.ts";
import { isRefused, readStretch } from "./read-stretch.ts";
import { WINDOW_BYTES } from "./windows.ts";

const START = { line: 1, column: 1, offset: 0 };
/** The most room that a reply starts with, and how much more than it seems to need it gets then. */
const [FIRST_BYTES, MARGIN] = [2 ** 23, 1.1];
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
  let ledger: Ledger | undefined;
  const pass = (output: Output, checked?: Tally): Tally => {
    const tally = newTally(skips ? "skip" : "search", !checked, checked?.settled);
    const quiet = output === NO_OUTPUT ? { ...context, onReject: undefined } : context;
    ledger = new Ledger({ text, at: 0, place: START, last: true }, tally, output, quiet);
    readStretch(grammar, format, { tally }, ledger, output);
    return tally;
  };

  const checked = format.looksAhead ? pass(NO_OUTPUT) : undefined;
  if (checked && isRefused(checked)) return { tally: checked };
  try {
    const { ndjson = false } = context;
    const { maxOutputBytes, allocate: allocateExactly = Buffer.allocUnsafe } = context;
    // Growing copies all that is written, so it is done early and once, to the size that the first records promise.
    const allocate = (bytes: number): Uint8Array => {
      const promised = ledger?.writes ? ((bytes / 2) * text.length * MARGIN) / Math.max(ledger.at, WINDOW_BYTES) : 0;
      return allocateExactly(Math.max(bytes, Math.min(Math.ceil(promised), maxOutputBytes)));
    };
    const expected = (ndjson || options.rows === "objects" ? 4 : 2) * text.length + 256;
    const values: JsonBuffer = new JsonBuffer({ maxOutputBytes, allocate }, Math.min(expected, FIRST_BYTES));
    const rejects = skips && !ndjson ? new JsonBuffer({ maxOutputBytes }, 16) : undefined;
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
