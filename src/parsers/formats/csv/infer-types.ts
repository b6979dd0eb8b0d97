import { after, ENTRY, KIND_MASK, Kind, matcher } from "../../../core/index.ts";
import { plausibleNumber } from "../numbers.ts";
import { isBlank, isQuoted } from "./records.ts";
import type { Table } from "./table.ts";

const numberIn = matcher(plausibleNumber);

/** For each column, whether it has a number and nothing but numbers and empty cells. */
export function findNumericColumns({ tape, width, first, end, skipsBlanks }: Table): boolean[] {
  const { cells } = tape;
  const numberEnd = numberIn(tape.text);
  const kinds = new Array<"empty" | "numbers" | "text">(width).fill("empty");
  for (let record = first; record < end; record = after(cells, record)) {
    if (skipsBlanks && isBlank(tape, record)) continue;
    for (let cell = record + ENTRY, column = 0; cell < after(cells, record); cell = after(cells, cell), column++) {
      const span = isQuoted(tape, cell) ? cell + ENTRY : cell;
      if (kinds[column] === "text" || span === after(cells, cell) || cells[span + 1] === cells[span + 2]) continue;
      const onePiece = after(cells, span) === after(cells, cell) && (cells[span] & KIND_MASK) === Kind.plain;
      kinds[column] = onePiece && numberEnd(cells[span + 1]) === cells[span + 2] ? "numbers" : "text";
    }
  }
  return kinds.map((kind) => kind === "numbers");
}
