import { components } from "./components.ts";
import { type Part, runsInTurn } from "./graph.ts";

/** Work of at most this many tests of a symbol may be thrown away and done again. */
export const CHEAP = 64;

/** Bytes that one test can cover: a character's, or as many of a literal's. */
export const BYTES_A_TEST = 4;

/** Bounds the work of each part. Loops and recursion keep the cost they start with, `Infinity`. */
export function inferCosts(parts: readonly Part[], leadingFirst: readonly Part[]): void {
  const childrenFirst = components(parts, (part) => part.children).flat();
  for (const part of childrenFirst) part.cost = costOf(part);
  // Within a cycle there is no order with children first. Each pass gives a true bound; the second is sharper.
  for (const part of [...childrenFirst, ...leadingFirst]) part.failCost = part.mayFail ? failCostOf(part) : 0;
}

const sum = (parts: readonly Part[], measure: "cost" | "failCost"): number =>
  parts.reduce((total, part) => total + part[measure], 0);

function costOf({ node, children }: Part): number {
  if (node.kind === "loop" || node.kind === "bind") return Infinity;
  if (node.kind === "literal") return Math.ceil(node.bytes.length / BYTES_A_TEST);
  return children.length === 0 ? 1 : sum(children, "cost");
}

function failCostOf(part: Part): number {
  const { node, children } = part;
  if (children.length === 0 || node.kind === "look" || node.kind === "bind") return part.cost;
  if (!runsInTurn(part)) return sum(children, "failCost");
  let [before, worst] = [0, 0];
  for (const child of children) {
    if (child.mayFail) worst = Math.max(worst, before + child.failCost);
    before += child.cost;
  }
  return worst;
}
