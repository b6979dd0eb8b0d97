import { GrammarError } from "../grammar/grammar-error.ts";
import type { RuleNode } from "../grammar/node.ts";
import { components, isCycle } from "./components.ts";
import { leadingChildren, type Part } from "./graph.ts";

/** Rules named in one message. */
const SHOWN = 8;

/** An error for each group of rules that can reach themselves without consuming. It holds one cycle's rules, in order. */
export function findLeftRecursion(parts: readonly Part[]): GrammarError[] {
  return components(parts, leadingChildren)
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

function shortestCycle(component: readonly Part[]): Part[] {
  const start = component.filter(({ node }) => node.kind === "rule").reduce((a, b) => (a.id < b.id ? a : b));
  const inside = new Set(component);
  const cameFrom = new Map<Part, Part>();
  const queue = [start];
  for (const part of queue)
    for (const child of leadingChildren(part))
      if (inside.delete(child)) {
        cameFrom.set(child, part);
        queue.push(child);
      }
  const cycle: Part[] = [];
  for (let part = cameFrom.get(start) as Part; part !== start; part = cameFrom.get(part) as Part) cycle.push(part);
  return [start, ...cycle.reverse()];
}
