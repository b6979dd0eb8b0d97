// A hint names an option only after trying it on the text, so that obeying never makes things worse.
import type { Fault } from "../../../../core/index.ts";
import type { Head } from "../head.ts";
import { otherDialect } from "./dialects.ts";
import { aboutQuotes } from "./quotes.ts";
import { aboutRow, type BadRow } from "./row.ts";
import { aboutTop, notCsv, otherDelimiter } from "./table.ts";

export const hintForWidth = (row: BadRow, head: Head): string =>
  head.once(notCsv) ??
  head.once(otherDelimiter) ??
  otherDialect(row.text, head) ??
  aboutTop(row, head) ??
  aboutRow(row, head);

/** `text` is the record's first line, and the fault's offsets are in `record`. */
export const hintForQuotes = (
  { text, record, fault }: { text: string; record: Uint8Array; fault: Fault },
  head: Head,
): string | undefined =>
  head.once(notCsv) ?? head.once(otherDelimiter) ?? otherDialect(text, head) ?? aboutQuotes(fault, record, head);
