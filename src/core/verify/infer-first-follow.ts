import { type Alphabet, ownSymbols } from "./alphabet.ts";
import { components } from "./components.ts";
import { leadingChildren, type Part, runsInTurn } from "./graph.ts";

/** The union, and one of the two if it can be: masks are shared, not copied, down long chains. */
export function merge(a: bigint, b: bigint): bigint {
  const both = a | b;
  return both === a ? a : both === b ? b : both;
}

/** `leadingFirst` has each part after its leading children, an order that exists once left recursion is refused. */
export function inferFirst(leadingFirst: readonly Part[], alphabet: Alphabet): void {
  for (const part of leadingFirst) {
    const own = ownSymbols(part);
    if (own) part.first = alphabet.maskOf(own);
    else if (part.node.kind !== "look")
      part.first = leadingChildren(part).reduce((all, child) => merge(all, child.first), 0n);
  }
}

export function inferFollow(parts: readonly Part[]): void {
  for (const part of parts) {
    let next = part.node.kind === "loop" ? part.first : 0n;
    for (const child of part.children.toReversed()) {
      child.follow = merge(child.follow, next);
      if (runsInTurn(part)) next = child.mayBeEmpty ? merge(child.first, next) : child.first;
    }
  }
  // What follows a part follows its trailing children, so all the parts of a cycle have the same follow set.
  for (const component of components(parts, trailingChildren).reverse()) {
    const follow = component.reduce((all, part) => merge(all, part.follow), 0n);
    for (const part of component) {
      part.follow = follow;
      for (const child of trailingChildren(part)) child.follow = merge(child.follow, follow);
    }
  }
}

function trailingChildren(part: Part): Part[] {
  if (part.node.kind === "look") return [];
  const from = runsInTurn(part) ? part.children.findLastIndex((child) => !child.mayBeEmpty) : 0;
  return part.children.slice(Math.max(from, 0));
}
