import { ABSENT, type ByteIndex, find } from "../constraints/byte-index.ts";
import type { Constraint } from "../constraints/constraints.ts";
import type { Field } from "../schema/read-field.ts";
import { Cell, type Source } from "../types/cell.ts";
import type { FieldType, Spelling } from "../types/field-type.ts";
import { dropSpaces, dropZeroFraction } from "./tidy.ts";

export type Verdict = "value" | "missing" | "invalid";
export type Tidying = "spaces" | "zero fraction";

/** Reads the cells of one field, one after another. After each, `cell` holds its value. */
export class Column {
  readonly field: Field;
  readonly type: FieldType;
  readonly cell: Cell;
  /** Its values are JSON strings. */
  readonly quoted: boolean;
  verdict: Verdict = "missing";
  /** The cell is known to need no escapes in JSON. */
  plain = false;
  readonly #missing: ByteIndex;
  readonly #read: Spelling["read"];
  readonly #tidied: ((how: Tidying) => void) | undefined;

  /** Cells are tidied only if there is someone to tell. */
  constructor(field: Field, source: Source, read = field.type.own.read, tidied?: (how: Tidying) => void) {
    this.field = field;
    this.type = field.type;
    this.cell = new Cell(source);
    this.quoted = field.type.value === "text";
    this.#missing = field.missing.index;
    this.#read = read;
    this.#tidied = field.type.keepsSpaces ? undefined : tidied;
  }

  read(source: Source, start: number, end: number): Verdict {
    this.cell.moveTo(source, start, end);
    const verdict = this.#judge();
    this.verdict = verdict === "invalid" ? this.#readTidied() : verdict;
    return this.verdict;
  }

  /** For an empty cell that must not count as missing. */
  readEmpty(source: Source): Verdict {
    this.cell.moveTo(source, 0, 0);
    this.verdict = this.#read(this.cell) ? "value" : "invalid";
    return this.verdict;
  }

  /** Whether the last cell is all that its field asks for. */
  isGood(): boolean {
    if (this.verdict !== "value") return this.verdict === "missing" && !this.field.required;
    const { constraints } = this.field;
    for (let at = 0; at < constraints.length; at++) if (!constraints[at].holds(this.cell)) return false;
    return true;
  }

  broken(): Constraint[] {
    return this.field.constraints.filter(({ holds }) => !holds(this.cell));
  }

  #judge(): Verdict {
    const { cell } = this;
    if (find(this.#missing, cell.text, cell.start, cell.end) !== ABSENT) return "missing";
    return this.#read(cell) ? "value" : "invalid";
  }

  #readTidied(): Verdict {
    if (!this.#tidied) return "invalid";
    const padded = dropSpaces(this.cell);
    let verdict = padded ? this.#judge() : "invalid";
    if (verdict === "invalid" && this.type.whole && dropZeroFraction(this.cell)) {
      verdict = this.#judge();
      if (verdict !== "invalid") this.#tidied("zero fraction");
    }
    if (padded && verdict !== "invalid") this.#tidied("spaces");
    return verdict;
  }
}

/** Whether a text, in the schema's own spelling, would be a good value of the field. */
export function isGoodValue(field: Field, { source }: Cell): boolean {
  const column = new Column(field, source);
  return column.read(source, 0, source.text.length) === "value" && column.isGood();
}
