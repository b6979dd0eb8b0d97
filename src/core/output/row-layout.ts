import { encode } from "../grammar/utf8.ts";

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

/** A layout as both writers use it. */
export interface EncodedLayout {
  /** What comes before the line's number, and then the gaps. */
  readonly pieces: readonly Uint8Array[];
  readonly bytes: number;
  readonly forms: readonly FieldForm[];
  readonly whole: boolean;
  readonly numbered: boolean;
}

export function encodeLayout({ fields, gaps, beforeLine }: RowLayout): EncodedLayout {
  const pieces = [beforeLine ?? "", ...gaps].map(encode);
  const bytes = pieces.reduce((sum, { length }) => sum + length, 0);
  const whole = fields === "whole";
  return { pieces, bytes, forms: whole ? ["value"] : fields, whole, numbered: beforeLine !== undefined };
}
