import { isLeaf } from "../grammar/shape.ts";
import { type Part, reachable } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";

/** Whether a part's children run without capturing. */
export const mutesChildren = ({ node }: Part): boolean =>
  node.kind === "mute" || (node.kind === "capture" && isLeaf(node.shape));

/** Whether no memo table can make the grammar linear: it has `bind`, or keeps the value of a long lookahead. */
export function isDynamic(parts: readonly Part[]): boolean {
  if (parts.some(({ node }) => node.kind === "bind")) return true;
  const capturing = reachable([parts[0]], (part) => (mutesChildren(part) ? [] : part.children));
  return [...capturing].some(({ node, cost }) => node.kind === "look" && !node.negated && cost > CHEAP);
}
