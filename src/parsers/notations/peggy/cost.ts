import {
  CHEAP,
  components,
  innerTemplates,
  leadingChildren,
  type Meter,
  type Parser,
  type Part,
  planOf,
  ROOT,
  type Shape,
  type Spread,
  type Tape,
  type Template,
  uses,
} from "../../../core/index.ts";

/** With room to spare. The interpreter is far slower, but a meter limits it. */
const NANOSECONDS_A_STEP = { compiled: 3, inJavaScript: 30 };

/** Supposes that every part runs at every byte, and so does the longest run of parts that consumes nothing. */
export function costPerByte(parser: Parser): number {
  const { parts, shapes, strategy } = planOf(parser.node);
  // Cheap parts are never remembered, so they count once for each use.
  const withCheapParts = expanded(parts, ({ children }) => children.filter(({ cost }) => cost <= CHEAP));
  const all = parts.reduce((sum, part) => sum + (part.cost > CHEAP || part.id === 0 ? withCheapParts(part) : 0), 0);
  const longest = parts.map(expanded(parts, leadingChildren)).reduce((a, b) => Math.max(a, b));
  const passes = strategy === "deterministic" ? 1 : 3;
  const nanoseconds = NANOSECONDS_A_STEP[shapes.some(mayNeedJavaScript) ? "inJavaScript" : "compiled"];
  return Math.min(nanoseconds * passes * (all + longest), Number.MAX_SAFE_INTEGER);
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

/** Long literals take longer to compare, and large templates to write. */
function weightOf({ node }: Part): number {
  if (node.kind === "literal") return 1 + (node.bytes.length >> 4);
  return node.kind === "capture" ? stepsToBuild(node.shape) : 1;
}

const STEPS_A_CALL = 8;

const mayNeedJavaScript = (shape: Shape): boolean =>
  shape.kind === "number" || ("template" in shape && (uses(shape.template, "call") || uses(shape.template, "matched")));

function stepsToBuild(shape: Shape): number {
  if (shape.kind === "constant") return stepsToFill({ kind: "fixed", value: shape.value });
  if (shape.kind === "number") return STEPS_A_CALL;
  return "template" in shape ? stepsToFill(shape.template) : 1;
}

function stepsToFill(template: Template | Spread): number {
  const inner = innerTemplates(template).reduce((sum, each) => sum + stepsToFill(each), 1);
  if (template.kind === "call") return inner + STEPS_A_CALL;
  if (template.kind === "object") return template.fields.reduce((sum, { key }) => sum + stepsToWrite(key), inner);
  return template.kind === "fixed" && typeof template.value === "string" ? inner + stepsToWrite(template.value) : inner;
}

/** By its JSON, in which one character can take six. */
const stepsToWrite = (text: string): number => JSON.stringify(text).length >> 1;

/**
 * Charges the meter for a value that is built in JavaScript. That happens before any of it is written, so the limit on
 * output comes too late for a stranger's grammar that gives a large constant for each character.
 */
export function chargeForBuilding(tape: Tape, meter: Meter): void {
  if (!tape.shapes.some(mayNeedJavaScript)) return;
  const steps = new Map(tape.shapes.map((shape) => [shape, stepsToBuild(shape)]));
  for (let entry = ROOT; entry < tape.after(ROOT); entry = tape.firstChild(entry)) {
    meter.steps += steps.get(tape.shapeOf(entry)) as number;
    if (meter.steps > meter.budget) throw meter.exhausted(tape.startOf(entry));
  }
}
