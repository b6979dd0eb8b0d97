import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Node } from "./node.ts";

export type GrammarErrorCode =
  | "left_recursion"
  | "empty_loop"
  | "too_costly"
  | "ambiguous"
  | "wrong_grade"
  | "unsupported"
  // Only in grammar files.
  | "syntax"
  | "encoding"
  | "undefined_rule"
  | "duplicate_rule"
  // Only in table schemas.
  | "invalid_schema"
  | "too_deep";

/** A fault in a grammar, as opposed to one in its input. */
export class GrammarError extends Error {
  override readonly name = "GrammarError";
  readonly code: GrammarErrorCode;
  /** For a grammar file, all that is wrong with it, located in its source. Otherwise empty. */
  readonly errors: readonly Diagnostic[];
  readonly #nodes: readonly Node[];

  constructor(
    code: GrammarErrorCode,
    message: string,
    nodes: readonly Node[] = [],
    errors: readonly Diagnostic[] = [],
  ) {
    super(message);
    this.code = code;
    this.errors = errors;
    this.#nodes = nodes;
  }

  /** @internal The nodes at fault. */
  get nodes(): readonly Node[] {
    return this.#nodes;
  }
}
