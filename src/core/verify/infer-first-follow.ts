import { type Alphabet, ownSymbols } from "./alphabet.ts";
import { components } from "./components.ts";
import { leadingChildren, runsInTurn, type Step } from "./graph.ts";

/** The union, and one of the two if it can be: masks are shared, not copied, down long chains. */
export function merge(a: bigint, b: bigint): bigint {
  const both = a | b;
  return both === a ? a : both === b ? b : both;
}

/** `leadingFirst` has each step after its leading children, an order that exists once left recursion is refused. */
export function inferFirst(leadingFirst: readonly Step[], alphabet: Alphabet): void {
  for (const step of leadingFirst) {
    const own = ownSymbols(step);
    if (own) step.first = alphabet.maskOf(own);
    else if (step.node.kind !== "look")
      step.first = leadingChildren(step).reduce((all, child) => merge(all, child.first), 0n);
  }
}

export function inferFollow(steps: readonly Step[]): void {
  for (const step of steps) {
    let next = step.node.kind === "loop" ? step.first : 0n;
    for (const child of step.children.toReversed()) {
      child.follow = merge(child.follow, next);
      if (runsInTurn(step)) next = child.mayBeEmpty ? merge(child.first, next) : child.first;
    }
  }
  // What follows a step follows its trailing children, so all the steps of a cycle have the same follow set.
  for (const component of components(steps, trailingChildren).reverse()) {
    const follow = component.reduce((all, step) => merge(all, step.follow), 0n);
    for (const step of component) {
      step.follow = follow;
      for (const child of trailingChildren(step)) child.follow = merge(child.follow, follow);
    }
  }
}

function trailingChildren(step: Step): Step[] {
  if (step.node.kind === "look") return [];
  const from = runsInTurn(step) ? step.children.findLastIndex((child) => !child.mayBeEmpty) : 0;
  return step.children.slice(Math.max(from, 0));
}
