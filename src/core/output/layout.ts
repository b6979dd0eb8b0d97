import type { Shape } from "../grammar/shape.ts";

// A tape is a tree of captures in preorder, flat in one array. An entry is three integers:
//
//     tag    the index of its shape, above five bits for the shape's `Kind`
//     start  where its match begins in the text
//     end    for a leaf, where its match ends; for a branch, how many integers it takes with its descendants
//
// So backtracking only has to shorten the tape, a reader can pass over a subtree at once, and a subtree can be moved.
// A step begins where its fold does, so the compiled writer uses its `start` to point at the entry before it.

export const ENTRY = 3;
export const ENTRY_BYTES = 4 * ENTRY;
export const KIND_BITS = 5;
export const KIND_MASK = 31;

/** Set in the kinds of branches. */
export const BRANCH = 16;

export const Kind = {
  text: 0,
  plain: 1,
  numeral: 2,
  number: 3,
  verbatim: 4,
  codeUnit: 5,
  position: 6,
  constant: 7,
  payload: 8,
  list: 16,
  entries: 17,
  concat: 18,
  template: 19,
  fold: 20,
  step: 21,
  token: 22,
} as const satisfies Record<Shape["kind"], number>;

/** The tag of an entry that stands for a stretch of the memo's shelf. None is left once a parse has ended. */
export const LINK = 15;

/** Adds a shape to the table, and returns its tag. */
export const tagOf = (shape: Shape, shapes: Shape[]): number =>
  ((shapes.push(shape) - 1) << KIND_BITS) | Kind[shape.kind];
