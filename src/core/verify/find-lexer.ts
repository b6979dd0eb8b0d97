import { GrammarError } from "../grammar/grammar-error.ts";
import type { Lexer } from "../grammar/node.ts";
import type { Part } from "./graph.ts";

/** The lexer whose tokens the parts read, if any. With `required`, they must read what it says. */
export function findLexer(parts: readonly Part[], required?: { lexer: Lexer | undefined }): Lexer | undefined {
  const sources = new Set(required && [required.lexer]);
  for (const { node } of parts) {
    if (node.kind === "set") sources.add(node.lexer);
    if (node.kind === "literal") sources.add(undefined);
  }
  if (sources.size > 1)
    throw new GrammarError("unsupported", "a grammar reads either characters or the tokens of one lexer");
  return [...sources][0];
}
