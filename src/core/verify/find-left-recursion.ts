import { GrammarError } from "../grammar/grammar-error.ts";
import type { RuleNode } from "../grammar/node.ts";
import { components, isCycle } from "./components.ts";
import { leadingChildren, type Step } from "./graph.ts";

/** Rules named in one message. */
const SHOWN = 8;

/** An error for each group of rules that can reach themselves without consuming. It holds one cycle's rules, in order. */
export function findLeftRecursion(steps: readonly Step[]): GrammarError[] {
  return components(steps, leadingChildren)
    .filter((component) => isCycle(component, leadingChildren))
    .map((component) => {
      const rules = shortestCycle(component).flatMap(({ node }) => (node.kind === "rule" ? [node] : []));
      return new GrammarError("left_recursion", `left recursion: ${pathOf(rules)} consumes no input`, rules);
    });
}

function pathOf(rules: readonly RuleNode[]): string {
  const names = rules.map(({ name }) => name ?? "fix");
  return [...names.slice(0, SHOWN), ...(names.length > SHOWN ? ["…"] : []), names[0]].join(" → ");
}

function shortestCycle(component: readonly Step[]): Step[] {
  const start = component.filter(({ node }) => node.kind === "rule").reduce((a, b) => (a.id < b.id ? a : b));
  const inside = new Set(component);
  const cameFrom = new Map<Step, Step>();
  const queue = [start];
  for (const step of queue)
    for (const child of leadingChildren(step))
      if (inside.delete(child)) {
        cameFrom.set(child, step);
        queue.push(child);
      }
  const cycle: Step[] = [];
  for (let step = cameFrom.get(start) as Step; step !== start; step = cameFrom.get(step) as Step) cycle.push(step);
  return [start, ...cycle.reverse()];
}
