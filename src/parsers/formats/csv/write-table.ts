import { JsonBuffer, type OutputOptions, type RowLayout, RowWriter, requireRoom } from "../../../core/index.ts";
import { isBlank } from "./records.ts";
import type { Table } from "./table.ts";

export interface Columns {
  readonly names: readonly string[];
  readonly numeric: readonly boolean[];
  readonly asObjects: boolean;
}

export function writeTable(table: Table, columns: Columns, options: OutputOptions): Uint8Array {
  const { tape, first, end, skipsBlanks, rowCount } = table;
  const layout = layoutOf(columns, table.width);
  // Names and padding can multiply a small input, and that much is known before anything is written.
  const fixed = rowCount * layout.gaps.join("").length;
  requireRoom(fixed, options);
  const out = new JsonBuffer(options, fixed + tape.text.length + 64);
  out.json(`{"columns":${JSON.stringify(columns.names)},"rows":[`);
  const rows = new RowWriter(layout);
  for (const cursor = { entry: first, rows: 0, offset: 0, line: 1 }; ; ) {
    rows.write(out, tape, cursor, end);
    if (cursor.entry === end) break;
    const next = tape.after(cursor.entry);
    if (skipsBlanks && isBlank(tape, cursor.entry)) cursor.entry = next;
    else new RowWriter(layoutOf(columns, tape.countChildren(cursor.entry))).write(out, tape, cursor, next);
  }
  out.dropComma();
  out.json("]}");
  return out.finish();
}

/** For a row of `width` cells, with empty ones for the other columns. */
function layoutOf({ names, numeric, asObjects }: Columns, width: number): RowLayout {
  const members = names.map((name, column) => {
    const cell = column < width ? "\n" : numeric[column] ? "null" : "";
    return `${asObjects ? `${JSON.stringify(name)}:` : ""}${numeric[column] ? cell : `"${cell}"`}`;
  });
  const gaps = (asObjects ? `{${members}},` : `[${members}],`).split("\n");
  return { gaps, fields: numeric.slice(0, width).map((is) => (is ? "number" : "text")) };
}
