import type { Decision } from "./decisions.ts";
import { type Part, parentsOf, reachable, wrap } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";

/**
 * Wraps each unsettled attempt in a probe, and gives a memo slot to whatever a probe could reach twice
 * at one position: the attempts themselves, loops, and parts with two ways in, which includes
 * recursion. Cheap parts are just run again. Returns the number of slots.
 */
export function placeMemos(parts: Part[], unsettled: readonly Decision[]): number {
  const attempts = new Set(unsettled.map(({ part, index }) => part.children[index]));
  const parents = parentsOf(parts);
  const memos = new Map<Part, Part>();
  let slots = 0;
  for (const part of reachable(attempts, ({ children }) => children)) {
    const shared = (parents.get(part) as Part[]).length > 1 || part === parts[0];
    if (part.node.kind === "loop") part.slot = slots++;
    else if (part.cost > CHEAP && (shared || attempts.has(part))) {
      const memo = wrap(parts, "memo", part);
      memo.slot = slots++;
      memos.set(part, memo);
    }
  }
  for (const part of parents.keys()) part.children = part.children.map((child) => memos.get(child) ?? child);
  for (const { part, index } of unsettled) part.children[index] = wrap(parts, "probe", part.children[index]);
  return slots;
}
