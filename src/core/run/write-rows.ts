import { countLinesCompiled, passRowsCompiled, writeRowsCompiled } from "../compile/compiled-json.ts";
import { countLineEnds } from "../diagnostics/locate.ts";
import { interpretJson } from "../output/interpret-json.ts";
import type { JsonBuffer } from "../output/json-buffer.ts";
import {
  type EncodedLayout,
  encodeLayout,
  type FieldForm,
  type RowCursor,
  type RowLayout,
} from "../output/row-layout.ts";
import type { Tape } from "../output/tape.ts";

/** Writes sibling entries as JSON in a layout that is known only at run time, such as a table's with its column names. */
export class RowWriter {
  readonly #layout: EncodedLayout;

  constructor(layout: RowLayout) {
    this.#layout = encodeLayout(layout);
  }

  /** Moves the cursor as `write` would, but for its offset and line, and writes nothing. */
  pass(tape: Tape, cursor: RowCursor, end: number): void {
    if (!this.#layout.whole && passRowsCompiled(tape, this.#layout.forms.length, cursor, end)) return;
    for (; cursor.entry < end && this.#fits(tape, cursor.entry); cursor.rows++) cursor.entry = tape.after(cursor.entry);
  }

  /** Writes the rows from the cursor up to the entry `end`, and moves it. It stops at a row of another width. */
  write(out: JsonBuffer, tape: Tape, cursor: RowCursor, end: number, maxTreeDepth = Infinity): void {
    if (cursor.entry >= end || writeRowsCompiled(out, tape, this.#layout, cursor, end, maxTreeDepth)) return;
    const { pieces, forms, whole, numbered } = this.#layout;
    for (
      ;
      cursor.entry < end && this.#fits(tape, cursor.entry);
      cursor.entry = tape.after(cursor.entry), cursor.rows++
    ) {
      if (numbered) {
        cursor.line += countLines(tape, cursor.offset, tape.startOf(cursor.entry));
        cursor.offset = tape.startOf(cursor.entry);
        out.raw(pieces[0]);
        out.json(String(cursor.line));
      }
      for (const [index, field] of (whole ? [cursor.entry] : tape.childrenOf(cursor.entry)).entries()) {
        out.raw(pieces[index + 1]);
        writeField(out, tape, field, forms[index], maxTreeDepth);
      }
      out.raw(pieces[forms.length + 1]);
    }
  }

  #fits(tape: Tape, row: number): boolean {
    return this.#layout.whole || tape.countChildren(row) === this.#layout.forms.length;
  }
}

/** How many lines end between two offsets of a tape's text. A CR with an LF after it counts where the LF is. */
export const countLines = (tape: Tape, start: number, end: number): number =>
  countLinesCompiled(tape, start, end) ?? countLineEnds(tape.text, start, end);

function writeField(out: JsonBuffer, tape: Tape, field: number, form: FieldForm, maxTreeDepth: number): void {
  const before = out.length;
  if (form === "text" || form === "number") interpretJson(out, tape, field, "text", maxTreeDepth);
  else if (form === "value" || !tape.isLeaf(field) || tape.endOf(field) > tape.startOf(field))
    interpretJson(out, tape, field, "value", maxTreeDepth);
  if (form !== "text" && out.length === before) out.json("null");
}
