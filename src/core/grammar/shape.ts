/** A described value: what the readers of the tape make of a capture. */
export type Shape =
  // Leaves need only the matched span, so the captures inside them are never made.
  | { readonly kind: "text" }
  /** Text in which nothing needs an escape in JSON. */
  | { readonly kind: "plain" }
  | { readonly kind: "numeral" }
  /** Text that is JSON already. */
  | { readonly kind: "verbatim" }
  /** Four hexadecimal digits that stand for a UTF-16 code unit. */
  | { readonly kind: "codeUnit" }
  | { readonly kind: "position" }
  | { readonly kind: "constant"; readonly value: unknown }
  /** Whatever the lexer captured for this token. */
  | { readonly kind: "payload" }
  // Branches are made of the captures inside them.
  | { readonly kind: "list" }
  /** Keys and values in turn. */
  | { readonly kind: "entries" }
  | { readonly kind: "concat" }
  | RecordShape
  | { readonly kind: "map"; readonly apply: (value: unknown) => unknown }
  /** A lexer's token: its payload, then its end position. */
  | { readonly kind: "token"; readonly symbol: number };

/**
 * An object. A record has one capture for each field that is not fixed. A fold has those of any
 * number of records in a row, where each record but the first takes the one before as its first capture.
 */
export interface RecordShape {
  readonly kind: "record" | "fold";
  readonly fields: readonly Field[];
}

export interface Field {
  readonly key: string;
  readonly fixed?: { readonly value: unknown };
}

/** Each shape's number on the tape. Branches have the `BRANCH` bit. */
export const Kind = {
  text: 0,
  numeral: 1,
  verbatim: 2,
  codeUnit: 3,
  position: 4,
  constant: 5,
  payload: 6,
  plain: 7,
  list: 8,
  entries: 9,
  concat: 10,
  record: 11,
  fold: 12,
  map: 13,
  token: 14,
} as const satisfies Record<Shape["kind"], number>;

export const BRANCH = 8;

export const isLeaf = (shape: Shape): boolean => Kind[shape.kind] < BRANCH;
