import { Abort, type Diagnostic } from "../../core/index.ts";
import { MAX_REPORTS, type Options, type Warning } from "../document/entry.ts";
import { plural } from "../document/words.ts";
import type { Opening, RecordFormat } from "./format.ts";
import type { Ledger, Output, Tally } from "./ledger.ts";

/** How far the records of a document have been read. Plain data. */
export interface Progress {
  readonly tally: Tally;
  opened?: { opening: Opening; state: unknown };
}

export interface Counts {
  accepted: number;
  rejected: number;
}

/** `options` are those in force, with what was detected filled in. */
export type Verdict =
  | { kind: "accepted"; warnings: Warning[]; options: Options; counts: Counts }
  | { kind: "rejected"; errors: Diagnostic[]; options: Options }
  | { kind: "too_large"; limit: "input" | "output"; detail: string };

/**
 * Reads the whole records of one stretch, and says whether they were the last. Every document of records is read by
 * this, whatever its size.
 */
export function readStretch(
  grammar: string,
  format: RecordFormat,
  progress: Progress,
  ledger: Ledger,
  { values, ndjson }: Output,
): boolean {
  const { tally } = progress;
  try {
    if (!progress.opened) {
      progress.opened = format.open(ledger);
      if (!progress.opened) return tally.failed;
      const { columns } = progress.opened.opening;
      if (ndjson) values?.json(`${JSON.stringify({ grammar, columns })}\n`);
      else values?.json(columns ? `{"columns":${JSON.stringify(columns)},"rows":[` : "[");
    }
    const { opening, state } = progress.opened;
    format.read(ledger, opening, state);
    if (tally.failed || !ledger.last || ledger.at < ledger.text.length) return tally.failed;
    if (tally.checks) tally.settled = format.close?.(ledger, opening, state);
    if (!ndjson) values?.json(opening.columns ? "]}" : "]");
  } catch (error) {
    if (!(error instanceof Abort)) throw error;
    ledger.fail(ledger.at, [{ ...error.fault, offset: ledger.at }]);
  }
  return true;
}

export const isRefused = ({ failed, onError, accepted, rejected }: Tally): boolean =>
  failed || (rejected > 0 && (onError !== "skip" || accepted === 0));

/** What a finished tally comes to. The `first` warnings are those about the text itself. */
export function judge(tally: Tally, options: Options, first: readonly Warning[]): Verdict {
  const { accepted, rejected, errors } = tally;
  if (isRefused(tally)) return { kind: "rejected", errors, options };
  const skipped = rejected > 0 ? [recordsSkipped(tally)] : [];
  const warnings = [...first, ...skipped, ...tally.warnings].slice(0, MAX_REPORTS);
  return { kind: "accepted", warnings, options, counts: { accepted, rejected } };
}

const recordsSkipped = ({ accepted, rejected, firstRejectLine }: Tally): Warning => ({
  code: "records_skipped",
  message: `${rejected} of ${plural(accepted + rejected, "record")} could not be read, the first at line ${firstRejectLine}. Each is listed as a reject.`,
});
