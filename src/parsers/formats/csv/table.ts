import { LINE_ENDS_STRIPPED } from "../../document/line-ends.ts";
import { plural } from "../../document/words.ts";
import type { Opening, RecordFormat } from "../../records/format.ts";
import { doubtHead } from "./doubts/head.ts";
import { doubtRows, noSuspicions } from "./doubts/rows.ts";
import type { Count } from "./empty-rows.ts";
import { Head, type HeadText } from "./head.ts";
import { openTable, tableHeadOf } from "./open-table.ts";
import { type CsvOptions, options as schema, strictly } from "./options.ts";
import { TableReader, type TableState } from "./read-rows.ts";
import type { Rows } from "./rows.ts";
import { noLessons } from "./scanner.ts";

interface TableOpening extends Opening {
  readonly head: HeadText;
  readonly skip: number;
  /** The header as it is written, if there is one. */
  readonly header: Uint8Array;
}

const DEFAULTS = Object.fromEntries(Object.entries(schema.properties).map(([name, option]) => [name, option.default]));

/** What hints have worked out about a table, for as long as one thread reads it. */
const heads = new WeakMap<HeadText, Head>();

/** A table as records: its dialect, header and width are dealt with here, and its rows by `rows`. */
export function tableRecords<State>(
  given: Partial<CsvOptions>,
  rows: Rows<State>,
): RecordFormat<TableOpening, TableState<State>> {
  // A spread that adds members takes microseconds.
  const options = Object.assign({}, DEFAULTS, given) as CsvOptions;
  const declared = rows.recognizes !== undefined;
  let known: Head | undefined;
  return {
    looksAhead: rows.looksAhead,

    open(ledger) {
      const opened = openTable(ledger, options, rows as Rows<unknown>);
      if (!opened) return undefined;
      const { layout, top } = opened;
      const head = new Head(opened.head, ledger.context.meter);
      const accepted = rows.open(tableHeadOf(opened, head), ledger.context);
      if (!accepted.ok) return ledger.fail(0, accepted.faults);
      ledger.detect(accepted.detected);
      const doubts = options.strict ? [] : doubtHead(head, top, declared);
      for (const note of [...layout.notes, ...doubts, ...(accepted.notes ?? [])]) ledger.note(note);

      ledger.at = head.header ? top.end : top.start;
      known = head;
      const keep = (text: Uint8Array): Uint8Array => (ledger.resumes ? new Uint8Array(text) : text);
      const isData = doubts.some(({ code }) => code === "header_looks_like_data");
      const header = head.header && !isData ? keep(ledger.text.subarray(top.start, top.end)) : new Uint8Array();
      return {
        opening: {
          columns: accepted.columns,
          ordered: accepted.ordered,
          head: { ...opened.head, text: keep(opened.head.text) },
          skip: layout.skip,
          header,
        },
        state: { rows: accepted.state, lessons: noLessons(), suspicions: noSuspicions() },
      };
    },

    read(ledger, opening, state) {
      const head = known ?? heads.get(opening.head) ?? new Head(opening.head);
      if (!known) heads.set(opening.head, head);
      new TableReader(ledger, head, opening.header, options, rows, state).read();
    },

    close(ledger, { head, skip }, { rows: state, padded, dropped, suspicions }) {
      const warn = (code: string, { place }: Count, message: string): void => ledger.warn({ code, message, ...place });
      if (ledger.count === 0 && ledger.context.lineEndsStripped) ledger.warn(LINE_ENDS_STRIPPED);
      if (dropped) {
        const what = `${plural(dropped.rows, "row")} of bare delimiters at the end ${dropped.rows === 1 ? "was" : "were"}`;
        warn("empty_rows_skipped", dropped, `${what} dropped. Send ${strictly(head.dialect, skip)} to keep such rows.`);
      }
      if (padded) warn("rows_padded", padded, `Empty cells were added to ${plural(padded.rows, "short row")}.`);
      if (ledger.count === 0) ledger.warn(NO_ROWS);
      for (const warning of doubtRows(suspicions, ledger.count)) ledger.warn(warning);
      const closed = rows.close?.(state);
      ledger.detect(closed?.detected);
      for (const { code, message } of closed?.notes ?? []) ledger.warn({ code, message });
      return closed?.settled;
    },
  };
}

const NO_ROWS = {
  code: "no_rows",
  message: "The table has a header and no rows. Send header=false if that line is data.",
};
