import { components, isCycle } from "../verify/components.ts";
import { parentsOf, type Step } from "../verify/graph.ts";
import { setApart } from "./long-loops.ts";

/** A step that is used twice is copied if it has at most this many steps, its children's included. */
const MAX_COPIED = 80;
/** V8 does not optimize very long functions. This also bounds how deep the generator recurs. */
const MAX_INLINE = 400;

/** The steps that get a function of their own. All others are written out where they are used. */
export function chooseFunctions(steps: readonly Step[]): Set<Step> {
  const childrenOf = ({ children }: Step): Step[] => children;
  const parents = parentsOf(steps);
  const functions = new Set([steps[0]]);
  const cyclic = components(steps, childrenOf)
    .filter((component) => isCycle(component, childrenOf))
    .flat();
  for (const step of [...breakCycles(cyclic), ...setApart(cyclic)]) functions.add(step);

  const sizes = new Map<Step, number>();
  for (const [step] of components(steps, (parent) => parent.children.filter((child) => !functions.has(child)))) {
    const size = step.children.reduce(
      (sum, child) => sum + (functions.has(child) ? 1 : (sizes.get(child) as number)),
      1,
    );
    // A probe writes its child out twice, once to recognize and once to capture.
    const uses = (parents.get(step) as Step[]).reduce((sum, { node }) => sum + (node.kind === "probe" ? 2 : 1), 0);
    if (size > (uses > 1 ? MAX_COPIED : MAX_INLINE) || step.node.kind === "memo") functions.add(step);
    sizes.set(step, size);
  }
  return functions;
}

/** Every cycle has an edge to a step that is no further from the root, and steps are numbered by that distance. */
function breakCycles(cyclic: readonly Step[]): Step[] {
  const inside = new Set(cyclic);
  return cyclic.flatMap((step) => step.children.filter((child) => inside.has(child) && child.id <= step.id));
}
