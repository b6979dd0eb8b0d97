import type { Template } from "./template.ts";

/** A described value: what the readers of the tape make of a capture. */
export type Shape =
  // Leaves need only the matched span, so the captures inside them are never made.
  | { readonly kind: "text" }
  /** Text in which nothing needs an escape in JSON. */
  | { readonly kind: "plain" }
  /** Text that is written as a JSON number without being looked at again. */
  | { readonly kind: "numeral" }
  /**
   * Text that may be a number. If it is spelled as JSON spells one, and as an integer if `whole`, it is its own
   * value. Otherwise `read` gives the value, or throws `Abort`.
   */
  | { readonly kind: "number"; readonly whole: boolean; readonly read: (text: string, start: number) => unknown }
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
  | { readonly kind: "template"; readonly template: Template }
  /** One capture of any shape, then any number of steps. Its value is that of the last. */
  | { readonly kind: "fold"; readonly steps: readonly Template[] }
  /** A template inside a fold, which can use the value before it. */
  | { readonly kind: "step"; readonly template: Template }
  /** A lexer's token: its payload, then its end position. */
  | { readonly kind: "token" };

/** The shape of a lexer's token. A payload that is one leaf, and spans its token, is the token too. */
export type TokenShape = Shape & { readonly symbol: number };

export type ShapeOf<K extends Shape["kind"]> = Extract<Shape, { kind: K }>;

const BRANCHES = new Set<Shape["kind"]>(["list", "entries", "concat", "template", "fold", "step", "token"]);

export const isLeaf = (shape: Shape): boolean => !BRANCHES.has(shape.kind);
