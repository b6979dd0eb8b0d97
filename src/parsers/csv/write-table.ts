import { after, ENTRY, JsonBuffer, type OutputOptions, pieceOf, requireRoom, writeScalar } from "../../core/index.ts";
import { isBlank, isQuoted } from "./records.ts";
import type { Table } from "./table.ts";

export interface Columns {
  readonly names: readonly string[];
  readonly numeric: readonly boolean[];
  readonly asObjects: boolean;
}

const [NULL, NO_TEXT, END] = ["null", '""', "]}"].map(pieceOf);
const COMMA = 0x2c;

export function writeTable(table: Table, { names, numeric, asObjects }: Columns, options: OutputOptions): Uint8Array {
  const { tape, width, first, end, skipsBlanks, rowCount } = table;
  const { cells, text } = tape;
  const head = pieceOf(`{"columns":${JSON.stringify(names)},"rows":[`);
  const [open, close] = asObjects ? "{}" : "[]";
  const before = names.map((name, column) =>
    pieceOf(`${column === 0 ? open : ","}${asObjects ? `${JSON.stringify(name)}:` : ""}`),
  );

  // Names and padding can multiply a small input, and that much is known before anything is written.
  const fixed = head.length + rowCount * before.reduce((sum, piece) => sum + piece.length + 1, 1);
  requireRoom(fixed, options);
  const out = new JsonBuffer(text, options, fixed + text.length + rowCount * (numeric.includes(true) ? 2 * width : 2));

  out.piece(head);
  for (let record = first, written = 0; record < end; record = after(cells, record)) {
    if (skipsBlanks && isBlank(tape, record)) continue;
    if (written++ > 0) out.byte(COMMA);
    const last = after(cells, record);
    for (let column = 0, cell = record + ENTRY; column < width; column++) {
      out.piece(before[column]);
      if (cell === last) {
        out.piece(numeric[column] ? NULL : NO_TEXT);
        continue;
      }
      if (numeric[column]) writeNumber(out, table, cell);
      else writeScalar(out, tape, cell);
      cell = after(cells, cell);
    }
    out.byte(close.charCodeAt(0));
  }
  out.piece(END);
  return out.finish();
}

function writeNumber(out: JsonBuffer, { tape }: Table, cell: number): void {
  const { cells } = tape;
  const span = isQuoted(tape, cell) ? cell + ENTRY : cell;
  if (span === after(cells, cell) || cells[span + 1] === cells[span + 2]) out.piece(NULL);
  else out.raw(cells[span + 1], cells[span + 2]);
}
