import { isLeaf } from "../grammar/shape.ts";
import { components } from "./components.ts";
import type { Decision } from "./decisions.ts";
import { type Part, parentsOf, reachable, wrap } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";

/** A part that never goes far back is run again, and not remembered, if it has at most this many, with sharing expanded. */
const SMALL = 256;

/** Whether a part's children run without capturing. */
export const mutesChildren = ({ node }: Part): boolean =>
  node.kind === "mute" || (node.kind === "capture" && isLeaf(node.shape));

/** Whether going back from this child of a choice, a loop or a lookahead can throw away more than a few tests. */
export const isCostlyAttempt = ({ node }: Part, child: Part): boolean =>
  node.kind === "look"
    ? child.cost > CHEAP
    : (node.kind === "choice" || node.kind === "loop") && child.failCost > CHEAP;

/**
 * Gives a slot in the memo table to whatever an unsettled attempt could reach twice at one position: loops, which can be
 * entered midway, and the parts with two ways in, which includes recursion. Returns the parts by slot.
 */
export function placeMemos(parts: Part[], unsettled: readonly Decision[]): Part[] {
  if (unsettled.length === 0) return [];
  const childrenOf = ({ children }: Part): Part[] => children;
  const sizes = new Map<Part, number>();
  for (const part of components(parts, childrenOf).flat()) {
    const sizeOf = (child: Part): number => (isCostlyAttempt(part, child) ? Infinity : (sizes.get(child) ?? Infinity));
    sizes.set(
      part,
      part.children.reduce((sum, child) => sum + sizeOf(child), 1),
    );
  }
  // These captures are changed after they are made, so they cannot be shared.
  const widened = reachable(
    parts.filter(({ node }) => node.kind === "widen"),
    (part) => (mutesChildren(part) ? [] : part.children),
  );

  const parents = parentsOf(parts);
  const memos = new Map<Part, Part>();
  const slots: Part[] = [];
  const attempts = unsettled.map(({ part, index }) => part.children[index]);
  for (const part of reachable(attempts, childrenOf)) {
    if (widened.has(part) || part.cost <= CHEAP) continue;
    const isLoop = part.node.kind === "loop";
    if (isLoop) part.slot = slots.push(part) - 1;
    const shared = (parents.get(part) as Part[]).length > 1 || part === parts[0];
    if (!(isLoop || shared) || (sizes.get(part) as number) <= SMALL) continue;
    memos.set(part, wrap(parts, part, slots.push(part) - 1));
  }
  for (const part of parents.keys()) part.children = part.children.map((child) => memos.get(child) ?? child);
  return slots;
}
