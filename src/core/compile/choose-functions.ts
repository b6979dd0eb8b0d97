import { components, isCycle } from "../verify/components.ts";
import { type Part, parentsOf } from "../verify/graph.ts";
import { setApart } from "./long-loops.ts";

/** A part that is used twice is copied if it has at most this many parts, its children's included. */
const MAX_COPIED = 80;
/** V8 does not optimize very long functions. This also bounds how deep the generator recurs. */
const MAX_INLINE = 400;

/** The parts that get a function of their own. All others are written out where they are used. */
export function chooseFunctions(parts: readonly Part[]): Set<Part> {
  const childrenOf = ({ children }: Part): Part[] => children;
  const parents = parentsOf(parts);
  const functions = new Set([parts[0]]);
  const cyclic = components(parts, childrenOf)
    .filter((component) => isCycle(component, childrenOf))
    .flat();
  for (const part of [...breakCycles(cyclic), ...setApart(cyclic)]) functions.add(part);

  const sizes = new Map<Part, number>();
  for (const [part] of components(parts, (parent) => parent.children.filter((child) => !functions.has(child)))) {
    const size = part.children.reduce(
      (sum, child) => sum + (functions.has(child) ? 1 : (sizes.get(child) as number)),
      1,
    );
    // A probe writes its child out twice, once to recognize and once to capture.
    const uses = (parents.get(part) as Part[]).reduce((sum, { node }) => sum + (node.kind === "probe" ? 2 : 1), 0);
    if (size > (uses > 1 ? MAX_COPIED : MAX_INLINE) || part.node.kind === "memo") functions.add(part);
    sizes.set(part, size);
  }
  return functions;
}

/** Every cycle has an edge to a part that is no further from the root, and parts are numbered by that distance. */
function breakCycles(cyclic: readonly Part[]): Part[] {
  const inside = new Set(cyclic);
  return cyclic.flatMap((part) => part.children.filter((child) => inside.has(child) && child.id <= part.id));
}
