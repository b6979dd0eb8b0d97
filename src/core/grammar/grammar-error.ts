import type { Node } from "./node.ts";

export type GrammarErrorCode =
  "left_recursion" | "empty_loop" | "too_costly" | "ambiguous" | "wrong_grade" | "unsupported";

/** A fault in a grammar, as opposed to one in its input. */
export class GrammarError extends Error {
  override readonly name = "GrammarError";
  readonly code: GrammarErrorCode;
  readonly #nodes: readonly Node[];

  constructor(code: GrammarErrorCode, message: string, nodes: readonly Node[] = []) {
    super(message);
    this.code = code;
    this.#nodes = nodes;
  }

  /** @internal The nodes at fault. */
  get nodes(): readonly Node[] {
    return this.#nodes;
  }
}
