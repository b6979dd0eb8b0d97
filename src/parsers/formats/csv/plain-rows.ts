import { encode, type FieldForm, matcher, type RowLayout, type Tape, writeValue } from "../../../core/index.ts";
import { plausibleNumber } from "../numbers.ts";
import { hasNoText, isQuoted, spanOf } from "./cells.ts";
import { nameColumns } from "./columns.ts";
import type { CsvOptions } from "./options.ts";
import type { Row, RowReader, Rows } from "./rows.ts";

/** What the cells of a column have been so far. */
const [EMPTY, NUMBERS, TEXT] = [0, 1, 2];

interface State {
  readonly names: string[];
  /** With `types=infer`, for each column. */
  readonly kinds: number[];
}

const numberIn = matcher(plausibleNumber);
const NULL = encode("null");

/** Rows as they are written, but for the numbers of `types=infer` and the nulls of `empty=null`. */
export function plainRows(options: CsvOptions): Rows<State> {
  const infers = options.types === "infer";
  const textForm: FieldForm = options.empty === "null" ? "valueOrNull" : "text";

  function layoutOf({ names }: State, numeric: unknown): RowLayout {
    const fields = names.map((_, column) => ((numeric as boolean[] | undefined)?.[column] ? "number" : textForm));
    const asObject = options.rows === "objects";
    const quoteOf = (column: number): string => (fields[column] === "text" ? '"' : "");
    const gaps = names.map((name, column) => {
      const before = column > 0 ? `${quoteOf(column - 1)},` : asObject ? "{" : "[";
      return `${before}${asObject ? `${JSON.stringify(name)}:` : ""}${quoteOf(column)}`;
    });
    gaps.push(`${quoteOf(names.length - 1)}${asObject ? "}" : "]"}`);
    return { fields, gaps };
  }

  return {
    looksAhead: infers,
    open(head) {
      const { names, notes } = nameColumns(head, options);
      return { ok: true, state: { names, kinds: infers ? names.map(() => EMPTY) : [] }, columns: names, notes };
    },
    layout: (state, numeric) => (infers && numeric === undefined ? undefined : layoutOf(state, numeric)),
    reader: (state, tape, _note, numeric) => ({
      check: infers && numeric === undefined ? kindLearner(state.kinds, tape) : undefined,
      write: paddedWriter(tape, () => layoutOf(state, numeric)),
    }),
    close: ({ kinds }) => ({ settled: kinds.map((kind) => kind === NUMBERS) }),
  };
}

/** A column is numeric if it has a number, and nothing but numbers and empty cells. */
function kindLearner(kinds: number[], tape: Tape): (row: Row) => undefined {
  const numberEnd = numberIn(tape);
  return ({ cells, count }) => {
    for (let column = 0; column < count; column++) {
      if (kinds[column] === TEXT || hasNoText(tape, cells[column])) continue;
      const span = spanOf(tape, cells[column]);
      const end = span < 0 ? 0 : tape.endOf(span);
      kinds[column] = span >= 0 && numberEnd(tape.startOf(span), end) === end ? NUMBERS : TEXT;
    }
  };
}

/** Compiled code writes the rows of full width. This writes a short one in the same layout. */
function paddedWriter(tape: Tape, layoutOf: () => RowLayout): RowReader["write"] {
  let layout: { fields: readonly FieldForm[]; gaps: Uint8Array[] } | undefined;
  return ({ cells, count }, out) => {
    if (!layout) {
      const { fields, gaps } = layoutOf();
      layout = { fields: fields as FieldForm[], gaps: gaps.map(encode) };
    }
    const { fields, gaps } = layout;
    for (let column = 0; column < fields.length; column++) {
      const [form, cell] = [fields[column], cells[column]];
      out.raw(gaps[column]);
      const isEmpty = column >= count || (hasNoText(tape, cell) && !(form === "valueOrNull" && isQuoted(tape, cell)));
      if (isEmpty && form !== "text") out.raw(NULL);
      if (isEmpty) continue;
      if (!isQuoted(tape, cell) && form !== "valueOrNull") out.escaped(tape.text, tape.startOf(cell), tape.endOf(cell));
      else writeValue(out, tape, cell, form === "valueOrNull" ? "value" : "text");
    }
    out.raw(gaps[fields.length]);
  };
}
