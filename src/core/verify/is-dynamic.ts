import { isLeaf } from "../grammar/shape.ts";
import { reachable, type Step } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";

/** Whether a step's children run without capturing. */
const mutesChildren = ({ node }: Step): boolean =>
  node.kind === "mute" || (node.kind === "capture" && isLeaf(node.shape));

/** Whether no memo table can make the grammar linear: it has `bind`, or keeps the value of a long lookahead. */
export function isDynamic(steps: readonly Step[]): boolean {
  if (steps.some(({ node }) => node.kind === "bind")) return true;
  const capturing = reachable([steps[0]], (step) => (mutesChildren(step) ? [] : step.children));
  return [...capturing].some(({ node, cost }) => node.kind === "look" && !node.negated && cost > CHEAP);
}
