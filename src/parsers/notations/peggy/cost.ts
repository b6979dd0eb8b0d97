import { CHEAP, components, leadingChildren, type Parser, planOf, type Step } from "../../../core/index.ts";

/** The interpreter's, since it finds every error. */
const NANOSECONDS_A_STEP = 30;

/** Supposes that every step runs at every byte, and so does the longest run of steps that consumes nothing. */
export function costPerByte(parser: Parser): number {
  const { steps, strategy } = planOf(parser.node);
  // Cheap steps are never remembered, so they count once for each use.
  const withCheapParts = expanded(steps, ({ children }) => children.filter(({ cost }) => cost <= CHEAP));
  const all = steps.reduce((sum, step) => sum + (step.cost > CHEAP || step.id === 0 ? withCheapParts(step) : 0), 0);
  const longest = steps.map(expanded(steps, leadingChildren)).reduce((a, b) => Math.max(a, b));
  const passes = strategy === "deterministic" ? 1 : 2;
  return Math.min(NANOSECONDS_A_STEP * passes * (all + longest), Number.MAX_SAFE_INTEGER);
}

/** Each step's weight with that of its parts, however often they are shared. The parts must form no cycle. */
function expanded(steps: readonly Step[], partsOf: (step: Step) => readonly Step[]): (step: Step) => number {
  const totals = new Map<Step, number>();
  const totalOf = (step: Step): number => totals.get(step) as number;
  for (const [step] of components(steps, partsOf))
    totals.set(
      step,
      partsOf(step).reduce((sum, part) => sum + totalOf(part), weightOf(step)),
    );
  return totalOf;
}

/** Long literals take longer to compare, and long labels to write. */
function weightOf({ node }: Step): number {
  if (node.kind === "literal") return 1 + (node.bytes.length >> 4);
  if (node.kind !== "capture" || node.shape.kind !== "record") return 1;
  return node.shape.fields.reduce((sum, { key }) => sum + (key.length >> 4), 1);
}
