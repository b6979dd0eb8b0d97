import { CHEAP, components, leadingChildren, type Parser, type Part, planOf } from "../../../core/index.ts";

/** The interpreter's, since it finds every error. */
const NANOSECONDS_A_STEP = 30;

/** Supposes that every part runs at every byte, and so does the longest run of parts that consumes nothing. */
export function costPerByte(parser: Parser): number {
  const { parts, strategy } = planOf(parser.node);
  // Cheap parts are never remembered, so they count once for each use.
  const withCheapParts = expanded(parts, ({ children }) => children.filter(({ cost }) => cost <= CHEAP));
  const all = parts.reduce((sum, part) => sum + (part.cost > CHEAP || part.id === 0 ? withCheapParts(part) : 0), 0);
  const longest = parts.map(expanded(parts, leadingChildren)).reduce((a, b) => Math.max(a, b));
  const passes = strategy === "deterministic" ? 1 : 2;
  return Math.min(NANOSECONDS_A_STEP * passes * (all + longest), Number.MAX_SAFE_INTEGER);
}

/** Each part's weight with that of its children, however often they are shared. They must form no cycle. */
function expanded(parts: readonly Part[], childrenOf: (part: Part) => readonly Part[]): (part: Part) => number {
  const totals = new Map<Part, number>();
  const totalOf = (part: Part): number => totals.get(part) as number;
  for (const [part] of components(parts, childrenOf))
    totals.set(
      part,
      childrenOf(part).reduce((sum, child) => sum + totalOf(child), weightOf(part)),
    );
  return totalOf;
}

/** Long literals take longer to compare, and long labels to write. */
function weightOf({ node }: Part): number {
  if (node.kind === "literal") return 1 + (node.bytes.length >> 4);
  if (node.kind !== "capture" || node.shape.kind !== "template" || node.shape.template.kind !== "object") return 1;
  return node.shape.template.fields.reduce((sum, { key }) => sum + (key.length >> 4), 1);
}
