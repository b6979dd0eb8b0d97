import { GrammarError } from "../grammar/grammar-error.ts";
import type { Node } from "../grammar/node.ts";
import type { Part } from "./graph.ts";

/** An error for each loop whose item can succeed without consuming. */
export function findEmptyLoops(parts: readonly Part[]): GrammarError[] {
  return parts
    .filter(({ node, children }) => node.kind === "loop" && children[0].mayBeEmpty)
    .map(({ node, rule }) => {
      const loop = rule === undefined ? "a loop" : `a loop in ${rule}`;
      return new GrammarError(
        "empty_loop",
        `${loop} could run forever: what it repeats can match without consuming input`,
        [node as Node],
      );
    });
}
