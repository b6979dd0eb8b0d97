import type { Entry, Options } from "../document/entry.ts";
import { eachLine } from "./each-line.ts";
import type { RecordFormat } from "./format.ts";

/** How the document divides into records, or nothing if it must be read whole. */
export const formatOf = (entry: Entry, options: Options): RecordFormat | undefined =>
  entry.records?.(options) ?? (options.each === "line" ? eachLine(entry, options) : undefined);

export const hasRecords = (entry: Entry, options: Options): boolean => formatOf(entry, options) !== undefined;
