import { components } from "./components.ts";
import { runsInTurn, type Step } from "./graph.ts";

/** Work of at most this many tests of a symbol may be thrown away and done again. */
export const CHEAP = 64;

/** Bytes that one test can cover: a character's, or as many of a literal's. */
export const BYTES_A_TEST = 4;

/** Bounds the work of each step. Loops and recursion keep the cost they start with, `Infinity`. */
export function inferCosts(steps: readonly Step[], leadingFirst: readonly Step[]): void {
  const childrenFirst = components(steps, (step) => step.children).flat();
  for (const step of childrenFirst) step.cost = costOf(step);
  // Within a cycle there is no order with children first. Each pass gives a true bound; the second is sharper.
  for (const step of [...childrenFirst, ...leadingFirst]) step.failCost = step.mayFail ? failCostOf(step) : 0;
}

const sum = (steps: readonly Step[], part: "cost" | "failCost"): number =>
  steps.reduce((total, step) => total + step[part], 0);

function costOf({ node, children }: Step): number {
  if (node.kind === "loop" || node.kind === "bind") return Infinity;
  if (node.kind === "literal") return Math.ceil(node.bytes.length / BYTES_A_TEST);
  return children.length === 0 ? 1 : sum(children, "cost");
}

function failCostOf(step: Step): number {
  const { node, children } = step;
  if (children.length === 0 || node.kind === "look" || node.kind === "bind") return step.cost;
  if (!runsInTurn(step)) return sum(children, "failCost");
  let [before, worst] = [0, 0];
  for (const child of children) {
    if (child.mayFail) worst = Math.max(worst, before + child.failCost);
    before += child.cost;
  }
  return worst;
}
