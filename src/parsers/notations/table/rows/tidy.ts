import { type Cell, isDigit, ZERO } from "../types/cell.ts";
import { SPACES } from "../types/field-type.ts";

// Two habits of spreadsheets that leave no doubt about the value, and so need no proof. Each says if it changed the cell.

const PADDING = [...SPACES, "\t"].map((space) => Buffer.from(space));
const POINT = 0x2e;

export function dropSpaces(cell: Cell): boolean {
  const { text, start, end } = cell;
  const isAt = (space: Uint8Array, at: number): boolean =>
    at >= cell.start &&
    at + space.length <= cell.end &&
    text[at] === space[0] &&
    space.every((byte, more) => text[at + more] === byte);
  for (let length = -1; length !== cell.end - cell.start; ) {
    length = cell.end - cell.start;
    for (const space of PADDING) {
      if (isAt(space, cell.start)) cell.start += space.length;
      if (isAt(space, cell.end - space.length)) cell.end -= space.length;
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
