import { type Fault, ROOT, type Tape } from "../../../core/index.ts";
import { MAX_REPORTS, type Note } from "../../document/entry.ts";
import { type CsvOptions, MAX_COLUMNS, strictly } from "./options.ts";
import { hasOnlyBareCells, isBlank } from "./records.ts";

/** The records on a tape that make up the table. */
export interface Table {
  readonly tape: Tape;
  readonly width: number;
  readonly header: number | undefined;
  /** The rows are the records from `first` up to `end`, less the blank ones if `skipsBlanks`. */
  readonly first: number;
  readonly end: number;
  readonly skipsBlanks: boolean;
  readonly rowCount: number;
  readonly notes: readonly Note[];
}

/** A record of the wrong width. */
export interface Misfit {
  readonly record: number;
  readonly width: number;
  readonly fault: Fault;
}

export type Checked = { table: Table } | { misfits: Misfit[]; width: number; end: number };

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Finds the table among the records, and checks every row's width. Nothing, if there is not even a header. */
export function findTable(tape: Tape, options: CsvOptions): Checked | undefined {
  const { strict, columns } = options;
  let top = tape.firstChild(ROOT);
  while (!strict && top < tape.length && isBlank(tape, top)) top = tape.after(top);
  if (top === tape.length || tape.startOf(top) === tape.text.length) return undefined;

  const width = tape.countChildren(top);
  const { end, notes } = strict ? { end: tape.length, notes: [] as Note[] } : findEnd(tape, top, options);
  if (width > MAX_COLUMNS || width !== (columns ?? width)) {
    const expected = columns === undefined ? `at most ${MAX_COLUMNS} fields` : plural(columns, "field");
    return {
      misfits: [misfit(tape, top, width, options.header ? "the header" : "the first row", expected)],
      width: columns ?? width,
      end,
    };
  }

  const first = options.header ? tape.after(top) : top;
  const skipsBlanks = !strict && width > 1;
  const misfits: Misfit[] = [];
  let [rowCount, padded, firstPadded] = [0, 0, 0];
  for (let record = first; record < end && misfits.length < MAX_REPORTS; record = tape.after(record)) {
    if (skipsBlanks && isBlank(tape, record)) continue;
    rowCount++;
    const found = tape.countChildren(record);
    if (found === width) continue;
    if (found > width || options.ragged === "error")
      misfits.push(misfit(tape, record, found, `row ${rowCount}`, plural(width, "field"), rowCount));
    else if (padded++ === 0) firstPadded = tape.startOf(record);
  }
  if (misfits.length > 0) return { misfits, width, end };

  if (padded > 0)
    notes.push({
      code: "rows_padded",
      message: `Empty cells were added to ${plural(padded, "short row")}.`,
      offset: firstPadded,
    });
  if (rowCount === 0)
    notes.push({
      code: "no_rows",
      message: "The table has a header and no rows. Send header=false if that line is data.",
    });
  return { table: { tape, width, header: options.header ? top : undefined, first, end, skipsBlanks, rowCount, notes } };
}

/** Where the rows end, once the empty ones at the bottom are dropped. */
function findEnd(tape: Tape, top: number, options: CsvOptions): { end: number; notes: Note[] } {
  const { length } = tape;
  let end = tape.after(top);
  for (let record = end; record < length; record = tape.after(record))
    if (!hasOnlyBareCells(tape, record)) end = tape.after(record);
  let dropped = 0;
  for (let record = end; record < length; record = tape.after(record)) if (!isBlank(tape, record)) dropped++;
  if (dropped === 0) return { end, notes: [] };
  const message = `${plural(dropped, "row")} of bare delimiters at the end ${dropped === 1 ? "was" : "were"} dropped. Send ${strictly(options)} to keep such rows.`;
  return { end, notes: [{ code: "empty_rows_skipped", message, offset: tape.startOf(end) }] };
}

function misfit(tape: Tape, record: number, width: number, what: string, expected: string, row?: number): Misfit {
  const found = plural(width, "field");
  const fault: Fault = {
    code: "column_count",
    message: `${what} has ${found}, expected ${expected}`,
    offset: tape.startOf(record),
    expected: [expected],
    found,
  };
  return { record, width, fault: row === undefined ? fault : { ...fault, row } };
}
