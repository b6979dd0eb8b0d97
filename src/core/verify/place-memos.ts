import type { Decision } from "./decisions.ts";
import { parentsOf, reachable, type Step, wrap } from "./graph.ts";
import { CHEAP } from "./infer-costs.ts";

/**
 * Wraps each unsettled attempt in a probe, and gives a memo slot to whatever a probe could reach twice
 * at one position: the attempts themselves, loops, and steps with two ways in, which includes
 * recursion. Cheap steps are just run again. Returns the number of slots.
 */
export function placeMemos(steps: Step[], unsettled: readonly Decision[]): number {
  const attempts = new Set(unsettled.map(({ step, index }) => step.children[index]));
  const parents = parentsOf(steps);
  const memos = new Map<Step, Step>();
  let slots = 0;
  for (const step of reachable(attempts, ({ children }) => children)) {
    const shared = (parents.get(step) as Step[]).length > 1 || step === steps[0];
    if (step.node.kind === "loop") step.slot = slots++;
    else if (step.cost > CHEAP && (shared || attempts.has(step))) {
      const memo = wrap(steps, "memo", step);
      memo.slot = slots++;
      memos.set(step, memo);
    }
  }
  for (const step of parents.keys()) step.children = step.children.map((child) => memos.get(child) ?? child);
  for (const { step, index } of unsettled) step.children[index] = wrap(steps, "probe", step.children[index]);
  return slots;
}
