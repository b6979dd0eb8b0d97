import type { Ledger } from "./ledger.ts";

/** What a format learns from the start of a document. It is plain data, and never changes afterwards. */
export interface Opening {
  /** A table's column names. The value is then `{ columns, rows }`, and otherwise an array. */
  readonly columns?: readonly string[];
  /** Reading a record depends on more of the earlier ones than a mark can hold. */
  readonly ordered?: boolean;
}

/**
 * One way of dividing a text into records and reading them. A format sees only a stretch of the document at a time,
 * and what it reports must not depend on where the stretches end. `State` is plain data, which it changes in place.
 */
export interface RecordFormat<Opened extends Opening = Opening, State = unknown> {
  /** How a value is written depends on later records, so the whole document is checked before any is written. */
  readonly looksAhead?: boolean;
  /** Reads what comes before the first record. It gives nothing if it needs more text, or has failed the document. */
  open(ledger: Ledger): { opening: Opened; state: State } | undefined;
  /** Reads every record that is whole, and moves `ledger.at` past them. It stops early when the ledger is `full`. */
  read(ledger: Ledger, opening: Opened, state: State): void;
  /** Runs after the last record of the first pass. What it gives is `ledger.settled` in the passes that write. */
  close?(ledger: Ledger, opening: Opened, state: State): unknown;
}
