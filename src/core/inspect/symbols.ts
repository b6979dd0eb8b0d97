import { type CharSet, charsOf, spansOf, union } from "../grammar/char-set.ts";
import { GrammarError } from "../grammar/grammar-error.ts";
import { nodeOf, type Parser } from "../grammar/parser.ts";
import { reachable } from "../verify/graph.ts";
import { type Plan, planOf } from "../verify/plan.ts";

/**
 * The characters that a grammar can consume, as sorted ranges.
 *
 * @example symbols(many(anyOf("abcx"))) // [["a", "c"], ["x", "x"]]
 */
export function symbols(parser: Parser): [first: string, last: string][] {
  const plan = firstOrderPlan(parser, "symbols");
  const { parts } = plan.lexer ? planOf(plan.lexer.node) : plan;
  const consuming = reachable(parts[0].mayConsume ? [parts[0]] : [], ({ children }) =>
    children.filter(({ mayConsume }) => mayConsume),
  );
  const sets = [...consuming].map(
    ({ node }): CharSet => (node.kind === "set" ? node.set : node.kind === "literal" ? charsOf(node.text) : []),
  );
  return spansOf(union(sets)).map(([first, last]) => [String.fromCodePoint(first), String.fromCodePoint(last)]);
}

/** The plan of a grammar that can be read without being run. */
export function firstOrderPlan(parser: Parser, reader: string): Plan {
  const plan = planOf(nodeOf(parser));
  const parts = [...plan.parts, ...(plan.lexer ? planOf(plan.lexer.node).parts : [])];
  if (parts.some(({ node }) => node.kind === "bind"))
    throw new GrammarError("unsupported", `${reader} cannot see past bind`);
  return plan;
}
