import { countLineEnds, type Fault } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { plural } from "../../document/words.ts";
import type { Ledger } from "../../records/ledger.ts";
import { nextLine } from "../../records/windows.ts";
import { withoutSpaces } from "./columns.ts";
import { nameOf } from "./dialect.ts";
import { brokenQuotes, wrongWidth } from "./faults.ts";
import { Head, type HeadText, spansOfRows } from "./head.ts";
import { layoutByNames, type Score } from "./known-names.ts";
import { findLayout, type Layout } from "./layout.ts";
import { type CsvOptions, MAX_COLUMNS } from "./options.ts";
import type { Rows, TableHead } from "./rows.ts";
import { mendHeader, readTop, type Top } from "./top.ts";

/** The top of a table, read and checked. `head` holds a view of the ledger's text. */
export interface Opened {
  readonly layout: Layout;
  readonly top: Top;
  readonly head: HeadText;
}

/** Settles the layout and reads the first record. It gives nothing if it needs more text, or has failed the document. */
export function openTable(ledger: Ledger, options: CsvOptions, rows: Rows<unknown>): Opened | undefined {
  const { text } = ledger;
  const { meter } = ledger.context;
  const layout = settleLayout(ledger, options, rows);
  if (!layout) return undefined;
  if ("code" in layout) return ledger.fail(0, [layout]);
  const { dialect, start } = layout;
  const { header, strict, columns } = options;
  ledger.detect({ delimiter: nameOf(dialect.delimiter), skip: layout.skip });
  const line = 1 + countLineEnds(text, 0, start);
  const sampled = { text: text.subarray(start, layout.end), line, dialect, strict, header, width: layout.width };
  const withoutHeader = (width: number, notes: readonly Note[]): Opened => ({
    layout: { ...layout, notes: [...layout.notes, ...notes] },
    top: { start, end: start, width, cells: [], offsets: [] },
    head: { ...sampled, header: false, width },
  });
  // Without a header, the first record is a row like any other, and may be a bad one.
  if (!header && ledger.skips && start < layout.end && layout.width <= MAX_COLUMNS)
    return withoutHeader(columns ?? rows.width ?? layout.width, []);

  const top = readTop(ledger, layout, strict);
  if (!top) return ledger.last ? ledger.fail(0, [noTable(text, options)]) : undefined;
  const mayMend = ledger.skips && !strict && columns === undefined && !rows.recognizes;
  const mended = mayMend ? mendHeader(top, new Head(sampled, meter), options.ragged === "pad") : undefined;
  if (mended) {
    const notes = [{ ...mended.note, offset: start }];
    if (!mended.names) return withoutHeader(layout.width, notes);
    const [cells, offsets] = [mended.names, mended.names.map(() => start)];
    const end = "end" in top ? top.end : nextLine(text, start);
    const named = { start, end, width: layout.width, cells, offsets };
    return { layout: { ...layout, notes: [...layout.notes, ...notes] }, top: named, head: sampled };
  }

  if ("brokenAt" in top)
    return ledger.fail(top.start, [brokenQuotes(ledger, new Head(sampled, meter), top.start, top.brokenAt)]);
  sampled.width = columns ?? top.width;
  if (top.width <= MAX_COLUMNS && top.width === sampled.width) return { layout, top, head: sampled };
  const expected = columns === undefined ? `at most ${MAX_COLUMNS} fields` : plural(columns, "field");
  const head = new Head({ ...sampled, width: Math.min(sampled.width, MAX_COLUMNS) }, meter);
  return ledger.fail(top.start, [wrongWidth(ledger, head, { ...top, cells: () => top.cells }, expected)]);
}

export const tableHeadOf = ({ top, layout }: Opened, head: Head): TableHead => ({
  names: head.header ? (head.strict ? top.cells : top.cells.map(withoutSpaces)) : undefined,
  offsets: top.offsets,
  offset: top.start,
  width: top.width,
  delimiter: layout.dialect.delimiter,
  sample: () => spansOfRows(head),
});

function settleLayout(
  { text, last, context }: Ledger,
  options: CsvOptions,
  rows: Rows<unknown>,
): Layout | Fault | undefined {
  // A sep= line must be whole.
  if (!last && nextLine(text, 0) === text.length) return undefined;
  const beginning = { text, last, meter: context.meter, tooShort: false };
  const found = findLayout(beginning, options);
  const seeksHeader = rows.recognizes && options.header && !options.strict && !beginning.tooShort && !("code" in found);
  const layout = seeksHeader ? layoutByNames(beginning, found, options, rows.recognizes as Score) : found;
  return beginning.tooShort ? undefined : layout;
}

function noTable(text: Uint8Array, { header, skip }: CsvOptions): Fault {
  const expected = header ? "a header" : "a row";
  const hint =
    skip !== "auto" && skip > 0 ? `Nothing is left after skip=${skip}. Skip fewer lines.` : "The file is empty.";
  return {
    code: "syntax",
    message: `expected ${expected}, found end of input`,
    offset: text.length,
    expected: [expected],
    found: null,
    hint,
  };
}
