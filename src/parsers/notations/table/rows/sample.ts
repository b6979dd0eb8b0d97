import { recognize, seq } from "../../../../core/index.ts";
import type { CellSpans } from "../../../formats/csv/head.ts";
import { ABSENT, find } from "../constraints/byte-index.ts";
import type { Field } from "../schema/read-field.ts";
import { Cell, type Engine, Source } from "../types/cell.ts";
import type { Spelling } from "../types/field-type.ts";
import { NO_COLUMN } from "./header.ts";
import { dropSpaces, dropZeroFraction } from "./tidy.ts";

/** In bytes. Longer cells are no dates or numbers that could prove anything. */
const LONGEST_WITNESS = 100;

/** A column's first cells, less the missing ones, and tidied. */
export class Sample {
  readonly #cell: Cell;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  constructor({ type, missing }: Field, column: number, { spans, width }: CellSpans, source: Source) {
    const cell = new Cell(source);
    this.#cell = cell;
    if (!type.saved || column === NO_COLUMN) return;
    const isMissing = (): boolean => find(missing.index, cell.text, cell.start, cell.end) !== ABSENT;
    for (let at = 2 * column; at < spans.length; at += 2 * width) {
      cell.moveTo(source, spans[at], spans[at + 1]);
      if (cell.end - cell.start > LONGEST_WITNESS || isMissing() || (dropSpaces(cell) && isMissing())) continue;
      if (cell.start === cell.end || (type.whole && dropZeroFraction(cell) && isMissing())) continue;
      this.#starts.push(cell.start);
      this.#ends.push(cell.end);
    }
  }

  /** The first cell whose values under these spellings pass the test. Where one cannot read it, that is `undefined`. */
  find(spellings: readonly Spelling[], test: (...values: (string | undefined)[]) => boolean): string | undefined {
    return this.#first((row) =>
      test(...spellings.map((spelling) => (spelling.read(this.#at(row)) ? String(this.#cell) : undefined))),
    );
  }

  /** The first cell that one spelling reads and the other does not. */
  onlyIn(spelling: Spelling, other: Spelling): string | undefined {
    return this.#first((row) => !other.read(this.#at(row)) && spelling.read(this.#at(row)));
  }

  allIn(spelling: Spelling): boolean {
    return this.#first((row) => !spelling.read(this.#at(row))) === undefined;
  }

  #first(test: (row: number) => boolean): string | undefined {
    for (let row = 0; row < this.#starts.length; row++) if (test(row)) return String(this.#at(row));
    return undefined;
  }

  #at(row: number): Cell {
    this.#cell.moveTo(this.#cell.source, this.#starts[row], this.#ends[row]);
    return this.#cell;
  }
}

const NOTHING = seq();

/** Lends each field its sample. The cells are put on a tape, which is where grammars run compiled. */
export function withSamples<T>(
  fields: readonly Field[],
  columns: readonly number[],
  cells: CellSpans,
  engine: Engine,
  work: (samples: Sample[]) => T,
): T {
  const result = recognize(NOTHING, cells.text, { prefix: true });
  if (!result.ok) throw new Error("the empty grammar matches any text");
  try {
    const source = new Source(result.tape, engine);
    return work(fields.map((field, at) => new Sample(field, columns[at], cells, source)));
  } finally {
    result.tape.release();
  }
}
