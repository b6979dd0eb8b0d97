import type { Cell, CellGrammar } from "./cell.ts";

export type JsonSchema = Record<string, unknown>;

/** A habit that the same text can follow or not, with another meaning. Each is the value of an option. */
export type Convention = "dmy" | "mdy" | "point" | "comma";

/** One way to write the values of a type. */
export interface Spelling {
  /** Turns a cell into its value. If the cell is not written this way, it says no and leaves the cell alone. */
  readonly read: (cell: Cell) => boolean;
  /** Cells that `read` would take and leave as they are. A column tries this on many at once. */
  readonly verbatim?: CellGrammar | "all";
  readonly convention?: Convention;
}

/** A field's `type`, with its `format` and the properties that go with it. */
export interface FieldType {
  readonly name: string;
  /** For messages: "a date such as 2024-01-31". */
  readonly expected: string;
  /** The spelling that the schema declares. */
  readonly own: Spelling;
  /** How spreadsheets save the type: one spelling, or two with rival conventions. */
  readonly saved?: readonly Spelling[];
  /** The two spellings between which a cell must decide to prove a convention, if they are not the saved ones. */
  readonly rivals?: readonly Spelling[];
  /** The schema allows the saved spellings too, so they are no leniency. */
  readonly anySpelling?: boolean;
  /** Whether a value is the inside of a JSON string, or is JSON itself. */
  readonly value: "text" | "json";
  /** Spaces around the cell are part of the value. */
  readonly keepsSpaces?: boolean;
  /** A spreadsheet may write `7.0` for 7. */
  readonly whole?: boolean;
  /** A text that equal values share, if their own text can differ. */
  readonly identity?: (value: Cell) => string;
  /** Orders values against a bound: below zero if the value is less, and `NaN` if they have no order. */
  readonly compareTo?: (bound: Cell) => (value: Cell) => number;
  readonly length?: { readonly of: (value: Cell) => number; readonly unit: "character" | "item" | "member" };
  /** Reads a value that a constraint gives as JSON, or in the standard's default spelling. */
  readonly readConstant?: Spelling["read"];
  /** Writes a value in the schema's spelling, where that is not the value's own text. */
  readonly spell?: (value: string) => string;
  /** A value's text. */
  readonly example: string;
  readonly valueSchema: JsonSchema;
}

/** The spaces that people and spreadsheets put in cells: plain, no-break and narrow no-break. */
export const SPACES = " \u00a0\u202f";

/** For a type whose cells, if they match, are their own values. */
export const asWritten = (grammar: CellGrammar): Spelling => ({ read: (cell) => cell.is(grammar), verbatim: grammar });
