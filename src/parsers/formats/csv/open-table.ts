import { countLineEnds, type Fault, ROOT } from "../../../core/index.ts";
import { plural } from "../../document/words.ts";
import type { Ledger } from "../../records/ledger.ts";
import { endOfLines, nextLine, recordTooLarge } from "../../records/windows.ts";
import { isBlank, isComment, offsetOf, textsOf } from "./cells.ts";
import { withoutSpaces } from "./columns.ts";
import { nameOf } from "./dialect.ts";
import { brokenQuotes, wrongWidth } from "./faults.ts";
import { Head, type HeadText, tabulate } from "./head.ts";
import { findLayout, type Layout, preambleSkipped } from "./layout.ts";
import { type CsvOptions, MAX_COLUMNS } from "./options.ts";
import type { Rows, TableHead } from "./rows.ts";
import { Scanner } from "./scanner.ts";

/** The first record of a table. */
export interface Top {
  readonly start: number;
  readonly end: number;
  readonly width: number;
  readonly cells: string[];
  readonly offsets: number[];
}

/** The top of a table, read and checked. `head` holds a view of the ledger's text. */
export interface Opened {
  readonly layout: Layout;
  readonly top: Top;
  readonly head: HeadText;
}

/** Settles the layout and reads the first record. It gives nothing if it needs more text, or has failed the document. */
export function openTable(ledger: Ledger, options: CsvOptions, rows: Rows<unknown>): Opened | undefined {
  const { text } = ledger;
  const layout = settleLayout(ledger, options, rows);
  if (!layout) return undefined;
  if ("code" in layout) return ledger.fail(0, [layout]);
  const { dialect, start } = layout;
  const { header, strict, columns } = options;
  ledger.detect({ delimiter: nameOf(dialect.delimiter), skip: layout.skip });
  const line = 1 + countLineEnds(text, 0, start);
  const headOf = (width: number): HeadText => ({
    text: text.subarray(start, layout.end),
    line,
    dialect,
    strict,
    header,
    width,
  });

  // Without a header, the first record is a row like any other, and may be a bad one.
  if (!header && ledger.skips && start < layout.end && layout.width <= MAX_COLUMNS) {
    const width = columns ?? layout.width;
    return { layout, top: { start, end: start, width, cells: [], offsets: [] }, head: headOf(width) };
  }

  const top = readTop(ledger, layout, options, () => new Head(headOf(layout.width)));
  if (!top) return undefined;
  if (top.width <= MAX_COLUMNS && top.width === (columns ?? top.width)) return { layout, top, head: headOf(top.width) };
  const expected = columns === undefined ? `at most ${MAX_COLUMNS} fields` : plural(columns, "field");
  const head = new Head(headOf(columns ?? top.width));
  return ledger.fail(top.start, [wrongWidth(ledger, head, { ...top, cells: () => top.cells }, expected)]);
}

export const tableHeadOf = ({ top, layout }: Opened, head: Head): TableHead => ({
  names: head.header ? (head.strict ? top.cells : top.cells.map(withoutSpaces)) : undefined,
  offsets: top.offsets,
  offset: top.start,
  width: top.width,
  delimiter: layout.dialect.delimiter,
  sample: () => head.rows,
});

function settleLayout({ text, last }: Ledger, options: CsvOptions, rows: Rows<unknown>): Layout | Fault | undefined {
  const beginning = { text, last, tooShort: !last && nextLine(text, 0) === text.length };
  let layout = beginning.tooShort ? undefined : findLayout(beginning, options);
  if (!layout || beginning.tooShort) return undefined;
  if ("code" in layout || !rows.recognizes || !options.header || options.skip !== "auto" || options.strict)
    return layout;

  const { recognizes } = rows;
  const { dialect, start, end } = layout;
  const [first] = tabulate(text.subarray(start, nextLine(text, start)), dialect);
  if (first && first.cells.length >= layout.width && 2 * recognizes(first.cells) > first.cells.length) return layout;
  const records = tabulate(text.subarray(0, end), dialect);
  const scores = records.map(({ cells }) => recognizes(cells));
  const best = scores.indexOf(Math.max(1, ...scores));
  if (best < 0 || records[best].start === start) return layout;
  layout = findLayout(beginning, { ...options, skip: countLineEnds(text, 0, records[best].start) });
  if (beginning.tooShort || "code" in layout) return beginning.tooShort ? undefined : layout;
  const above = records.slice(0, best).map(({ start, cells }) => ({ start, filled: cells.join("").length }));
  return above.length === 0 ? layout : { ...layout, notes: [preambleSkipped(text, above), ...layout.notes] };
}

function readTop(ledger: Ledger, { dialect, start }: Layout, options: CsvOptions, head: () => Head): Top | undefined {
  const { text, last, maxRecordBytes } = ledger;
  const scanner = new Scanner(
    { text, base: 0, last, maxRecordBytes, meter: ledger.context.meter },
    dialect,
    options.strict,
  );
  for (
    let at = start, size = 1, end = endOfLines(text, start, last);
    at < end;
    size = Math.min(2 * size, ledger.windowBytes)
  ) {
    const found = scanner.scan(at, end, size);
    if (found.kind === "cut short") return undefined;
    if (found.kind === "broken") return ledger.fail(at, [brokenQuotes(ledger, head(), at, found.at)]);
    if (found.kind !== "records") throw recordTooLarge(ledger.places.lineOf(at), maxRecordBytes);
    const { tape } = found;
    try {
      const record = tape
        .childrenOf(ROOT)
        .find((one) => !isComment(tape, one) && (options.strict || !isBlank(tape, one)));
      if (record !== undefined) {
        const [width, next] = [tape.countChildren(record), tape.after(record)];
        const cells = width > MAX_COLUMNS ? [] : textsOf(tape, record);
        const offsets = width > MAX_COLUMNS ? [] : tape.childrenOf(record).map((cell) => at + offsetOf(tape, cell));
        const end = next < tape.after(ROOT) ? at + tape.startOf(next) : found.end;
        return { start: at + tape.startOf(record), end, width, cells, offsets };
      }
    } finally {
      tape.release();
    }
    at = found.end;
  }
  return last ? ledger.fail(0, [noTable(text, options)]) : undefined;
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
