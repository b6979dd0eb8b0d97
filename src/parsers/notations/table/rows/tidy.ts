import { type Cell, isDigit, ZERO } from "../types/cell.ts";
import { SPACES } from "../types/field-type.ts";

// Two habits of spreadsheets that leave no doubt about the value, and so need no proof. Each says if it changed the cell.

const PADDING = [...SPACES, "\t"].map((space) => Buffer.from(space));
const POINT = 0x2e;

const isGraphic = (byte: number): boolean => byte > 0x20 && byte < 0x80;

function isAt({ text, start, end }: Cell, space: Uint8Array, at: number): boolean {
  if (at < start || at + space.length > end) return false;
  for (let byte = 0; byte < space.length; byte++) if (text[at + byte] !== space[byte]) return false;
  return true;
}

export function dropSpaces(cell: Cell): boolean {
  const { text, start, end } = cell;
  let length = -1;
  while (length !== cell.end - cell.start && !(isGraphic(text[cell.start]) && isGraphic(text[cell.end - 1]))) {
    length = cell.end - cell.start;
    for (const space of PADDING) {
      if (isAt(cell, space, cell.start)) cell.start += space.length;
      if (isAt(cell, space, cell.end - space.length)) cell.end -= space.length;
    }
  }
  return cell.start > start || cell.end < end;
}

/** `7.0` is 7, but `7.000` may be seven thousand. */
export function dropZeroFraction(cell: Cell): boolean {
  const { text, start, end } = cell;
  let point = end - 1;
  while (point > start && text[point] === ZERO) point--;
  const zeros = end - point - 1;
  if (zeros < 1 || zeros === 3 || point === start || text[point] !== POINT || !isDigit(text[point - 1])) return false;
  cell.end = point;
  return true;
}
