import { components, leadingChildren, type Parser, planOf, type Step } from "../../core/index.ts";

/** The interpreter's, since it finds every error. */
const NANOSECONDS_A_STEP = 30;

/** Supposes that every step runs at every byte, and so does the longest run of steps that consumes nothing. */
export function costPerByte(parser: Parser): number {
  const { steps, strategy } = planOf(parser.node);
  const idle = new Map<Step, number>();
  let [all, longest] = [0, 0];
  for (const [step] of components(steps, leadingChildren)) {
    const run = leadingChildren(step).reduce((sum, child) => sum + (idle.get(child) as number), weightOf(step));
    idle.set(step, run);
    all += weightOf(step);
    longest = Math.max(longest, run);
  }
  const passes = strategy === "deterministic" ? 1 : 2;
  return Math.min(NANOSECONDS_A_STEP * passes * (all + longest), Number.MAX_SAFE_INTEGER);
}

/** Long literals take longer to compare, and long labels to write. */
function weightOf({ node }: Step): number {
  if (node.kind === "literal") return 1 + (node.bytes.length >> 4);
  if (node.kind !== "capture" || node.shape.kind !== "record") return 1;
  return node.shape.fields.reduce((sum, { key }) => sum + (key.length >> 4), 1);
}
