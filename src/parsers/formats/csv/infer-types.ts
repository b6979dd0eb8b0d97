import { matcher } from "../../../core/index.ts";
import { plausibleNumber } from "../numbers.ts";
import { isBlank, isQuoted } from "./records.ts";
import type { Table } from "./table.ts";

const numberIn = matcher(plausibleNumber);

/** For each column, whether it has a number and nothing but numbers and empty cells. */
export function findNumericColumns({ tape, width, first, end, skipsBlanks }: Table): boolean[] {
  const numberEnd = numberIn(tape);
  const kinds = new Array<"empty" | "numbers" | "text">(width).fill("empty");
  for (let record = first; record < end; record = tape.after(record)) {
    if (skipsBlanks && isBlank(tape, record)) continue;
    for (let cell = tape.firstChild(record), column = 0; cell < tape.after(record); cell = tape.after(cell), column++) {
      const span = isQuoted(tape, cell) ? tape.firstChild(cell) : cell;
      if (kinds[column] === "text" || span === tape.after(cell) || tape.startOf(span) === tape.endOf(span)) continue;
      const onePiece = tape.after(span) === tape.after(cell) && tape.kindOf(span) === "plain";
      kinds[column] = onePiece && numberEnd(tape.startOf(span)) === tape.endOf(span) ? "numbers" : "text";
    }
  }
  return kinds.map((kind) => kind === "numbers");
}
