import { components, isCycle } from "../verify/components.ts";
import { isWrapper, type Part, parentsOf } from "../verify/graph.ts";

// Sizes count parts, with the children that are written out in them. V8 inlines nothing, and a call costs about as much
// as matching a short token.

/** A part with several uses is copied if it is this small, or if all its copies together are no larger than the next. */
const ALWAYS_COPIED = 6;
const MAX_COPIES = 500;
/** Long functions are slow to optimize. This also bounds how deep the generator recurs. */
const MAX_INLINE = 300;

/** The parts that get a function of their own. All others are written out where they are used. */
export function chooseFunctions(parts: readonly Part[]): Set<Part> {
  const parents = parentsOf(parts);
  const functions = new Set([
    parts[0],
    ...parts.filter(({ node }) => node.kind === "memo").map(({ children }) => children[0]),
  ]);
  const inlined = ({ children }: Part): Part[] => children.filter((child) => !functions.has(child));
  const cyclic = (): Part[] =>
    components(parts, inlined)
      .filter((component) => isCycle(component, inlined))
      .flat();

  // Cycles are cut at their brackets if they can be, so that a list's scalar items need no call.
  for (const part of cyclic()) if (part.node.kind === "nest") functions.add(part);
  // Any other has an edge to a part that is no further from the root, and parts are numbered by that distance.
  const rest = new Set(cyclic());
  for (const part of rest)
    for (const child of inlined(part)) if (rest.has(child) && child.id <= part.id) functions.add(child);

  const sizes = new Map<Part, number>();
  for (const [part] of components(parts, inlined)) {
    const own = sizeOf(part);
    const size = part.children.reduce(
      (sum, child) => sum + (functions.has(child) ? 1 : (sizes.get(child) as number)),
      own,
    );
    const copies = (parents.get(part) as Part[]).length - 1;
    if (size > MAX_INLINE || (size > ALWAYS_COPIED && size * copies * copies > MAX_COPIES)) functions.add(part);
    sizes.set(part, size);
  }
  return functions;
}

/** Without its children. */
function sizeOf(part: Part): number {
  const { node } = part;
  if (node.kind === "literal") return Math.ceil(node.bytes.length / 8);
  if (node.kind === "loop") return 4;
  return isWrapper(part) && node.kind !== "capture" ? 0.25 : 1;
}
