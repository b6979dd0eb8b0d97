import { has } from "../grammar/char-set.ts";
import { type Part, reachable } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";
import { mutesChildren } from "./place-memos.ts";

export const hasBind = (parts: readonly Part[]): boolean => parts.some(({ node }) => node.kind === "bind");

/**
 * Whether the value could hold one stretch of text any number of times, because a lookahead keeps what it has read
 * and can read far. Over tokens, one symbol is far already if the lexer's parts let it be long.
 */
export function keepsLongLookahead(parts: readonly Part[], lexing: readonly Part[] | undefined): boolean {
  const capturing = (roots: Part[]): Part[] => [
    ...reachable(roots, (part) => (mutesChildren(part) ? [] : part.children)),
  ];
  const looks = capturing([parts[0]]).filter(({ node }) => node.kind === "look" && !node.negated);
  if (looks.some(({ cost }) => cost > CHEAP)) return true;
  if (!lexing) return false;

  const long = lexing.flatMap(({ node, cost }) =>
    node.kind === "capture" && "symbol" in node.shape && cost > CHEAP ? [node.shape.symbol as number] : [],
  );
  return capturing(looks).some((part) => {
    const { node } = part;
    if (node.kind !== "capture" || !mutesChildren(part) || node.shape.kind === "constant") return false;
    if (node.item.kind !== "set") return part.mayConsume;
    const { set } = node.item;
    return long.some((symbol) => has(set, symbol));
  });
}
