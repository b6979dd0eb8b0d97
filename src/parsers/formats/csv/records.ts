import { ROOT, type Tape } from "../../../core/index.ts";

// On the tape a table is a list of records, a record is a list of cells, and a cell is text or,
// if it was quoted, a concatenation. Each is known by the index of its entry.

export const SPACE = 0x20;
const TAB = 0x09;

export const isQuoted = (tape: Tape, cell: number): boolean => tape.kindOf(cell) === "concat";

/** Unquoted, with nothing but spaces. */
export function isBare(tape: Tape, cell: number): boolean {
  const { text } = tape;
  if (isQuoted(tape, cell)) return false;
  for (let at = tape.startOf(cell); at < tape.endOf(cell); at++)
    if (text[at] !== SPACE && text[at] !== TAB) return false;
  return true;
}

const isEmpty = (tape: Tape, cell: number): boolean =>
  isQuoted(tape, cell) ? tape.after(cell) === tape.firstChild(cell) : isBare(tape, cell);

/** A line with nothing but spaces. */
export const isBlank = (tape: Tape, record: number): boolean =>
  tape.after(record) === tape.after(tape.firstChild(record)) && isBare(tape, tape.firstChild(record));

/** A line with nothing but delimiters and spaces. */
export function hasOnlyBareCells(tape: Tape, record: number): boolean {
  for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell))
    if (!isBare(tape, cell)) return false;
  return true;
}

export function countFilled(tape: Tape, record: number): number {
  let filled = 0;
  for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell))
    if (!isEmpty(tape, cell)) filled++;
  return filled;
}

/** Takes the spaces off the end of every unquoted cell. A grammar would have to go back over them. */
export function trimCells(tape: Tape): void {
  const { text, length } = tape;
  for (let record = tape.firstChild(ROOT); record < length; record = tape.after(record))
    for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell))
      while (!isQuoted(tape, cell) && tape.endOf(cell) > tape.startOf(cell) && text[tape.endOf(cell) - 1] === SPACE)
        tape.close(cell, tape.endOf(cell) - 1);
}
