import { ROOT, readValue, type Tape } from "../../../core/index.ts";

// On the tape a table is a list of records, a record is a list of cells, and a cell is text or,
// if it was quoted, a concatenation. Each is known by its entry.

export const SPACE = 0x20;
export const TAB = 0x09;

export const isQuoted = (tape: Tape, cell: number): boolean => !tape.isLeaf(cell);

export const textOf = (tape: Tape, cell: number): string => readValue(tape, cell) as string;

export const textsOf = (tape: Tape, record: number): string[] => readValue(tape, record) as string[];

/** Where a cell starts, which is at its opening quote if it has one. */
export const offsetOf = (tape: Tape, cell: number): number => tape.startOf(cell) - Number(isQuoted(tape, cell));

/** The one leaf whose stretch of the text is the whole cell. It is -1 for `""`, and for a cell in several pieces. */
export function spanOf(tape: Tape, cell: number): number {
  if (!isQuoted(tape, cell)) return cell;
  const piece = tape.firstChild(cell);
  const alone = piece < tape.after(cell) && tape.after(piece) === tape.after(cell);
  return alone && tape.isLeaf(piece) && tape.kindOf(piece) !== "constant" ? piece : -1;
}

/** Unquoted, with nothing but spaces. */
function isBare(tape: Tape, cell: number): boolean {
  const { text } = tape;
  if (isQuoted(tape, cell)) return false;
  for (let at = tape.startOf(cell); at < tape.endOf(cell); at++)
    if (text[at] !== SPACE && text[at] !== TAB) return false;
  return true;
}

export const hasNoText = (tape: Tape, cell: number): boolean =>
  isQuoted(tape, cell) ? tape.after(cell) === tape.firstChild(cell) : tape.startOf(cell) === tape.endOf(cell);

export const isComment = (tape: Tape, record: number): boolean => tape.after(record) === tape.firstChild(record);

/** A line with nothing but spaces. */
export const isBlank = (tape: Tape, record: number): boolean =>
  !isComment(tape, record) &&
  tape.after(record) === tape.after(tape.firstChild(record)) &&
  isBare(tape, tape.firstChild(record));

export function countFilled(tape: Tape, record: number): number {
  let filled = 0;
  for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell))
    if (!hasNoText(tape, cell) && !isBare(tape, cell)) filled++;
  return filled;
}

/** Takes the spaces off the end of every unquoted cell. A grammar would have to go back over them. */
export function trimCells(tape: Tape): void {
  const { text } = tape;
  for (let record = tape.firstChild(ROOT); record < tape.after(ROOT); record = tape.after(record))
    for (let cell = tape.firstChild(record); cell < tape.after(record); cell = tape.after(cell))
      while (!isQuoted(tape, cell) && tape.endOf(cell) > tape.startOf(cell) && text[tape.endOf(cell) - 1] === SPACE)
        tape.close(cell, tape.endOf(cell) - 1);
}
