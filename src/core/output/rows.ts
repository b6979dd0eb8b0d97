import { countLineEnds } from "../diagnostics/locate.ts";
import { encode } from "../grammar/utf8.ts";
import type { JsonBuffer } from "./json-buffer.ts";
import type { Tape } from "./tape.ts";
import { writeValue } from "./write-json.ts";

/**
 * How a field is written.
 *
 *     text          as the inside of a string, so the gaps around it hold the quotes
 *     value         whole
 *     valueOrNull   whole, but an empty leaf is null
 *     number        its text without quotes, which the caller knows to be a JSON number; null if it has none
 */
export const FIELD_FORMS = ["text", "value", "valueOrNull", "number"] as const;
export type FieldForm = (typeof FIELD_FORMS)[number];

export interface RowLayout {
  /** One for each child of a row; or `whole`, to write each row as one value, whatever it holds. */
  readonly fields: readonly FieldForm[] | "whole";
  /** The JSON before each field, and after the last. */
  readonly gaps: readonly string[];
  /** If given, each row begins with this JSON and the number of the line that it starts on. */
  readonly beforeLine?: string;
}

/** How far a run of rows has been written. */
export interface RowCursor {
  /** The next row. */
  entry: number;
  rows: number;
  /** With `beforeLine`: an offset in the tape's text that is not past the next row, and its line. */
  offset: number;
  line: number;
}

/** Writes sibling entries as JSON in a layout that is known only at run time, such as a table's with its column names. */
export class RowWriter {
  readonly #layout: RowLayout;
  readonly #gaps: readonly Uint8Array[];

  constructor(layout: RowLayout) {
    this.#layout = layout;
    this.#gaps = layout.gaps.map(encode);
  }

  /** Moves the cursor as `write` would, but for its offset and line, and writes nothing. */
  pass(tape: Tape, cursor: RowCursor, end: number): void {
    const { fields } = this.#layout;
    for (; cursor.entry < end; cursor.entry = tape.after(cursor.entry), cursor.rows++)
      if (fields !== "whole" && tape.countChildren(cursor.entry) !== fields.length) return;
  }

  /** Writes the rows from the cursor up to the entry `end`, and moves it. It stops at a row of another width. */
  write(out: JsonBuffer, tape: Tape, cursor: RowCursor, end: number, maxTreeDepth = Infinity): void {
    const { fields, beforeLine } = this.#layout;
    for (; cursor.entry < end; cursor.entry = tape.after(cursor.entry), cursor.rows++) {
      const children = fields === "whole" ? [cursor.entry] : tape.childrenOf(cursor.entry);
      if (children.length !== this.#gaps.length - 1) return;
      if (beforeLine !== undefined) {
        cursor.line += countLineEnds(tape.text, cursor.offset, tape.startOf(cursor.entry));
        cursor.offset = tape.startOf(cursor.entry);
        out.json(beforeLine + cursor.line);
      }
      for (const [index, field] of children.entries()) {
        out.raw(this.#gaps[index]);
        writeField(out, tape, field, fields === "whole" ? "value" : fields[index], maxTreeDepth);
      }
      out.raw(this.#gaps[children.length]);
    }
  }
}

/** How many lines end between two offsets of a tape's text. A CR with an LF after it counts where the LF is. */
export const countLines = (tape: Tape, start: number, end: number): number => countLineEnds(tape.text, start, end);

function writeField(out: JsonBuffer, tape: Tape, field: number, form: FieldForm, maxTreeDepth: number): void {
  const before = out.length;
  if (form === "text" || form === "number") writeValue(out, tape, field, "text");
  else if (form === "value" || !tape.isLeaf(field) || tape.endOf(field) > tape.startOf(field))
    writeValue(out, tape, field, "value", maxTreeDepth);
  if (form !== "text" && out.length === before) out.json("null");
}
