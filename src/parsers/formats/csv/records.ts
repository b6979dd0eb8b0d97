import { after, ENTRY, KIND_MASK, Kind, type Tape } from "../../../core/index.ts";

// On the tape a table is a list of records, a record is a list of cells, and a cell is text or,
// if it was quoted, a concatenation. Each is known by the index of its entry.

export const FIRST_RECORD = ENTRY;

export const SPACE = 0x20;
const TAB = 0x09;

export const startOf = ({ cells }: Tape, entry: number): number => cells[entry + 1];

export const isQuoted = ({ cells }: Tape, cell: number): boolean => (cells[cell] & KIND_MASK) === Kind.concat;

export function cellsOf({ cells }: Tape, record: number): number[] {
  const found: number[] = [];
  for (let cell = record + ENTRY; cell < after(cells, record); cell = after(cells, cell)) found.push(cell);
  return found;
}

/** Unquoted, with nothing but spaces. */
export function isBare(tape: Tape, cell: number): boolean {
  const { cells, text } = tape;
  if (isQuoted(tape, cell)) return false;
  for (let at = cells[cell + 1]; at < cells[cell + 2]; at++) if (text[at] !== SPACE && text[at] !== TAB) return false;
  return true;
}

const isEmpty = (tape: Tape, cell: number): boolean =>
  isQuoted(tape, cell) ? after(tape.cells, cell) === cell + ENTRY : isBare(tape, cell);

/** A line with nothing but spaces. */
export const isBlank = (tape: Tape, record: number): boolean =>
  after(tape.cells, record) === record + 2 * ENTRY && isBare(tape, record + ENTRY);

/** A line with nothing but delimiters and spaces. */
export function hasOnlyBareCells(tape: Tape, record: number): boolean {
  for (let cell = record + ENTRY; cell < after(tape.cells, record); cell += ENTRY)
    if (!isBare(tape, cell)) return false;
  return true;
}

export function countFilled(tape: Tape, record: number): number {
  const { cells } = tape;
  let filled = 0;
  for (let cell = record + ENTRY; cell < after(cells, record); cell = after(cells, cell))
    if (!isEmpty(tape, cell)) filled++;
  return filled;
}

/** Takes the spaces off the end of every unquoted cell. A grammar would have to go back over them. */
export function trimCells(tape: Tape): void {
  const { cells, text, length } = tape;
  for (let record = FIRST_RECORD; record < length; record = after(cells, record))
    for (let cell = record + ENTRY; cell < after(cells, record); cell = after(cells, cell))
      while (!isQuoted(tape, cell) && cells[cell + 2] > cells[cell + 1] && text[cells[cell + 2] - 1] === SPACE)
        cells[cell + 2]--;
}
