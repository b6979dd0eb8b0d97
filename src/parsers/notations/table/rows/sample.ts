import { decode, recognize, seq } from "../../../../core/index.ts";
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
  readonly #field: Field;
  readonly #cell: Cell;
  readonly #spans: readonly number[];
  /** Where the column's first cell is among the spans, and how far on each next one is. */
  readonly #first: number;
  readonly #stride: number;

  constructor(field: Field, column: number, { spans, width }: CellSpans, cell: Cell) {
    this.#field = field;
    this.#cell = cell;
    this.#spans = spans;
    this.#first = column === NO_COLUMN ? spans.length : 2 * column;
    this.#stride = 2 * width;
  }

  /** The first cell whose values under these spellings pass the test. Where one cannot read it, that is `undefined`. */
  find(spellings: readonly Spelling[], test: (...values: (string | undefined)[]) => boolean): string | undefined {
    return this.#search((reads) =>
      test(...spellings.map((spelling) => (reads(spelling) ? String(this.#cell) : undefined))),
    );
  }

  /** The first cell that one spelling reads and the other does not. */
  onlyIn(spelling: Spelling, other: Spelling): string | undefined {
    return this.#search((reads) => !reads(other) && reads(spelling));
  }

  allIn(spelling: Spelling): boolean {
    return this.#search((reads) => !reads(spelling)) === undefined;
  }

  #search(test: (reads: (spelling: Spelling) => boolean) => boolean): string | undefined {
    const cell = this.#cell;
    const spans = this.#spans;
    const { source } = cell;
    let [start, end] = [0, 0];
    const reads = (spelling: Spelling): boolean => cell.become(source.text, start, end) && spelling.read(cell);
    for (let at = this.#first; at < spans.length; at += this.#stride) {
      cell.become(source.text, spans[at], spans[at + 1]);
      if (!this.#tidy()) continue;
      start = cell.start;
      end = cell.end;
      if (test(reads)) return decode(source.text, start, end);
    }
    return undefined;
  }

  /** Says whether the cell is left with anything that could be a witness. */
  #tidy(): boolean {
    const cell = this.#cell;
    if (cell.end - cell.start > LONGEST_WITNESS || this.#isMissing() || (dropSpaces(cell) && this.#isMissing()))
      return false;
    return cell.start < cell.end && !(this.#field.type.whole && dropZeroFraction(cell) && this.#isMissing());
  }

  #isMissing(): boolean {
    const { text, start, end } = this.#cell;
    return find(this.#field.missing.index, text, start, end) !== ABSENT;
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
    const cell = new Cell(new Source(result.tape, engine));
    return work(fields.map((field, at) => new Sample(field, columns[at], cells, cell)));
  } finally {
    result.tape.release();
  }
}
