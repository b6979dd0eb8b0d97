import type { JsonBuffer, OutputOptions, Piece, Tape } from "../../../core/index.ts";
import * as core from "../../../core/index.ts";
import { isBlank, isQuoted } from "./records.ts";
import type { Table } from "./table.ts";

// V8 folds a module's own constants, but reads an import at each use.
const { after, ENTRY, KIND_MASK, Kind, pieceOf, requireRoom, WORD, writeInString } = core;

export interface Columns {
  readonly names: readonly string[];
  readonly numeric: readonly boolean[];
  readonly asObjects: boolean;
}

const NULL = pieceOf("null");

export function writeTable(table: Table, columns: Columns, options: OutputOptions): Uint8Array {
  const { tape, width, first, end, skipsBlanks, rowCount } = table;
  const { cells, text } = tape;
  const { names, numeric } = columns;
  const head = pieceOf(`{"columns":${JSON.stringify(names)},"rows":[`);
  const gaps = gapsOf(columns);
  const allText = !numeric.includes(true);

  // Names and padding can multiply a small input, and that much is known before anything is written.
  const fixedInRow = gaps.reduce((sum, gap) => sum + gap.length, 0);
  requireRoom(head.length + rowCount * fixedInRow, options);
  const out = new core.JsonBuffer(
    tape,
    options,
    head.length + rowCount * (fixedInRow + (allText ? 0 : 3 * width)) + text.length,
  );

  out.piece(head);
  for (let record = first; record < end; record = after(cells, record)) {
    if (skipsBlanks && isBlank(tape, record)) continue;
    if (!(allText && writePlainRow(out, tape, record, gaps))) writeRow(out, tape, record, gaps, numeric);
  }
  // Each row ended in a comma.
  if (rowCount > 0) out.length--;
  out.piece(pieceOf("]}"));
  return out.finish();
}

/** All the JSON of a row that is not its cells' text: what comes before each cell, and after the last. */
function gapsOf({ names, numeric, asObjects }: Columns): Piece[] {
  const members = names.map(
    (name, column) => `${asObjects ? `${JSON.stringify(name)}:` : ""}${numeric[column] ? "\n" : '"\n"'}`,
  );
  return (asObjects ? `{${members}},` : `[${members}],`).split("\n").map(pieceOf);
}

function writeRow(
  out: JsonBuffer,
  tape: Tape,
  record: number,
  gaps: readonly Piece[],
  numeric: readonly boolean[],
): void {
  const { cells } = tape;
  const last = after(cells, record);
  for (let column = 0, cell = record + ENTRY; column < numeric.length; column++) {
    out.piece(gaps[column]);
    if (cell === last) {
      if (numeric[column]) out.piece(NULL);
      continue;
    }
    const span = isQuoted(tape, cell) ? cell + ENTRY : cell;
    if (!numeric[column]) writeInString(out, tape, cell);
    else if (span === after(cells, cell) || cells[span + 1] === cells[span + 2]) out.piece(NULL);
    else out.raw(cells[span + 1], cells[span + 2]);
    cell = after(cells, cell);
  }
  out.piece(gaps[numeric.length]);
}

/** `writeRow` for the usual row, with its state in registers. It gives up, having changed nothing, on any other. */
function writePlainRow(
  out: JsonBuffer,
  { cells, view: source, text }: Tape,
  record: number,
  gaps: readonly Piece[],
): boolean {
  const { view, room } = out;
  const last = cells[record + 2];
  const readable = text.length - WORD;
  let at = out.length;
  let column = 0;
  for (let cell = record + ENTRY; cell < last; cell += ENTRY, column++) {
    if ((cells[cell] & KIND_MASK) !== Kind.plain) {
      const quotedInOnePiece = (cells[cell] & KIND_MASK) === Kind.concat && cells[cell + 2] === cell + 2 * ENTRY;
      cell += ENTRY;
      if (!quotedInOnePiece || (cells[cell] & KIND_MASK) !== Kind.plain) return false;
    }
    const start = cells[cell + 1];
    const end = cells[cell + 2];
    const { words, length } = gaps[column];
    if (end > readable || at + length + end - start > room) return false;
    view.setFloat64(at, words[0], true);
    for (let word = 1; word < words.length; word++) view.setFloat64(at + WORD * word, words[word], true);
    at += length;
    view.setFloat64(at, source.getFloat64(start, true), true);
    for (let next = WORD; next < end - start; next += WORD)
      view.setFloat64(at + next, source.getFloat64(start + next, true), true);
    at += end - start;
  }
  if (column < gaps.length - 1) return false;
  out.length = at;
  out.piece(gaps[column]);
  return true;
}
