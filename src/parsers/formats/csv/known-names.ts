// When the column names are known, they are better evidence of the header and the delimiter than widths are.
import { countLineEnds, decode, type Fault } from "../../../core/index.ts";
import { endOfLine } from "../../records/windows.ts";
import { DETECTED, nameOf } from "./dialect.ts";
import { tabulate } from "./head.ts";
import { findLayout, type Layout, preambleSkipped } from "./layout.ts";
import type { CsvOptions } from "./options.ts";
import type { Beginning } from "./sample.ts";

/** How many of these cells name a known column. */
export type Score = (cells: string[]) => number;

/** The layout whose header names the most columns, given the one that detection found. */
export function layoutByNames(beginning: Beginning, found: Layout, options: CsvOptions, score: Score): Layout | Fault {
  const { text } = beginning;
  const { dialect, start, end } = found;
  const line = text.subarray(start, endOfLine(text, start));
  const cellsBy = (delimiter: string): string[] => tabulate(line, { ...dialect, delimiter })[0]?.cells ?? [];
  const first = cellsBy(dialect.delimiter);
  const firstScore = score(first);
  if (first.length >= found.width && 2 * firstScore > first.length) return found;

  const records = options.skip === "auto" ? tabulate(text.subarray(0, end), dialect) : [];
  const scores = records.map(({ cells }) => score(cells));
  const best = scores.reduce((most, one) => Math.max(most, one), firstScore);
  if (options.delimiter === "auto") {
    const has = (stretch: Uint8Array, sign: string): boolean => stretch.includes(sign.charCodeAt(0));
    const signs = [...DETECTED, " "].filter((sign) => sign !== dialect.comment);
    // The cells of a single column may hold any sign but the one that is called its delimiter.
    const isOnlyColumn = best === 1 && score([decode(line)]) === 1;
    const delimiter = isOnlyColumn
      ? signs.find((sign) => !has(text.subarray(start, end), sign))
      : signs.find((sign) => has(line, sign) && score(cellsBy(sign)) > best);
    if (delimiter) return findLayout(beginning, { ...options, delimiter: nameOf(delimiter) });
  }
  if (best === firstScore) return found;

  const above = records.slice(0, scores.indexOf(best));
  const layout = findLayout(beginning, { ...options, skip: countLineEnds(text, 0, records[above.length].start) });
  if ("code" in layout || above.length === 0) return layout;
  const skipped = above.map(({ start, cells }) => ({ start, filled: cells.join("").length }));
  return { ...layout, notes: [preambleSkipped(text, skipped), ...layout.notes] };
}
