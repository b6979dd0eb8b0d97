import { ABSENT, type ByteIndex, find } from "../constraints/byte-index.ts";
import type { Constraint } from "../constraints/constraints.ts";
import type { Field } from "../schema/read-field.ts";
import { Cell, type Source } from "../types/cell.ts";
import type { FieldType, Spelling } from "../types/field-type.ts";
import { dropSpaces, dropZeroFraction } from "./tidy.ts";

export type Verdict = "value" | "missing" | "invalid";
/** What may have been dropped from a cell, a bit each. */
export const Tidying = { spaces: 1, zeroFraction: 2 } as const;

/** Reads the cells of one field, one after another. After each, `cell` holds its value. */
export class Column {
  readonly field: Field;
  readonly type: FieldType;
  readonly spelling: Spelling;
  readonly cell: Cell;
  /** Its values are JSON strings. */
  readonly quoted: boolean;
  verdict: Verdict = "missing";
  /** How the cell was tidied, and the ways that would be news to the sender. */
  tidyings = 0;
  untold = 0;
  readonly #missing: ByteIndex;
  readonly #tidies: boolean;

  constructor(field: Field, source: Source, spelling = field.type.own, tidies = false) {
    this.field = field;
    this.type = field.type;
    this.cell = new Cell(source);
    this.quoted = field.type.value === "text";
    this.#missing = field.missing.index;
    this.spelling = spelling;
    this.#tidies = tidies && !field.type.keepsSpaces;
  }

  read(source: Source, start: number, end: number): Verdict {
    this.cell.moveTo(source, start, end);
    this.tidyings = 0;
    const verdict = this.#judge();
    this.verdict = verdict === "invalid" && this.#tidies ? this.#readTidied() : verdict;
    return this.verdict;
  }

  /** For an empty cell that must not count as missing. */
  readEmpty(source: Source): void {
    this.cell.moveTo(source, 0, 0);
    this.tidyings = 0;
    this.verdict = this.spelling.read(this.cell) ? "value" : "invalid";
  }

  isMissing(text: Uint8Array, start: number, end: number): boolean {
    return find(this.#missing, text, start, end) !== ABSENT;
  }

  /** Whether a cell that is its own value keeps the constraints. */
  allows(source: Source, start: number, end: number): boolean {
    this.cell.moveTo(source, start, end);
    return this.#holds();
  }

  /** Whether the last cell is all that its field asks for. */
  isGood(): boolean {
    return this.verdict === "value" ? this.#holds() : this.verdict === "missing" && !this.field.required;
  }

  broken(): Constraint[] {
    return this.field.constraints.filter(({ holds }) => !holds(this.cell));
  }

  #holds(): boolean {
    const { constraints } = this.field;
    for (let at = 0; at < constraints.length; at++) if (!constraints[at].holds(this.cell)) return false;
    return true;
  }

  #judge(): Verdict {
    const { cell } = this;
    if (this.isMissing(cell.text, cell.start, cell.end)) return "missing";
    return this.spelling.read(cell) ? "value" : "invalid";
  }

  #readTidied(): Verdict {
    const padded = dropSpaces(this.cell);
    let verdict = padded ? this.#judge() : "invalid";
    const shortened = verdict === "invalid" && this.type.whole && dropZeroFraction(this.cell);
    if (shortened) verdict = this.#judge();
    if (verdict !== "invalid") this.tidyings = (padded ? Tidying.spaces : 0) | (shortened ? Tidying.zeroFraction : 0);
    return verdict;
  }
}

/** Whether a text, in the schema's own spelling, would be a good value of the field. */
export function isGoodValue(field: Field, { source }: Cell): boolean {
  const column = new Column(field, source);
  return column.read(source, 0, source.text.length) === "value" && column.isGood();
}
