import type { Part } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";
import { merge } from "./infer-first-follow.ts";

/** A place where the parser tries something and may go back: an alternative, a loop's item or a lookahead. */
export interface Decision {
  readonly part: Part;
  /** Which child is tried. */
  readonly index: number;
  /** The symbols that both the attempt and what would come instead of it can begin with. */
  readonly overlap: bigint;
}

export function decisionsOf(part: Part): Decision[] {
  const { node, children, follow } = part;
  if (node.kind === "loop") return [{ part, index: 0, overlap: children[0].first & follow }];
  if (node.kind === "look") return [{ part, index: 0, overlap: children[0].first }];
  if (node.kind !== "choice") return [];

  const decisions: Decision[] = [];
  let instead = 0n;
  for (let index = children.length - 2; index >= 0; index--) {
    const later = children[index + 1];
    instead = merge(instead, later.mayBeEmpty ? merge(later.first, follow) : later.first);
    decisions.push({ part, index, overlap: children[index].first & instead });
  }
  return decisions.reverse();
}

/**
 * Whether going back here cannot add up: the attempt fails early, or else nothing can consume the
 * symbol it began with, so that after a late failure the parse only unwinds.
 */
export function isSettled({ part, index, overlap }: Decision): boolean {
  const attempt = part.children[index];
  return part.node.kind === "look" ? attempt.cost <= CHEAP : attempt.failCost <= CHEAP || overlap === 0n;
}
