// Described actions: each is read into a value (read-action.ts), whose kinds (flow.ts, kind.ts) and cost (growth.ts)
// are checked, and which is lowered to the core's templates (templates.ts). None of the file's code runs.
import { captured, type Fault, foldOf, repeatOf } from "../../../../core/index.ts";
import type { LoweredSequence, Values } from "../lower.ts";
import { type Code, choicesIn, offsetIn, type Rule, type Sequence } from "../syntax.ts";
import { Flow } from "./flow.ts";
import { growthCheck } from "./growth.ts";
import { checkOperands } from "./kind.ts";
import { readAction } from "./read-action.ts";
import { arranged, type Lowering, sequenceNode } from "./templates.ts";
import { implicitValue, Refusal, type Value, within } from "./value.ts";

const HOW_TO_TRUST =
  "To run the file's code as JavaScript, trust it with GRAMMAR_CODE=trust, --trust-code or trustCode";

/** The values of a grammar whose code is only read, and a fault for each block of which that is not enough. */
export function describedValues(
  rules: readonly Rule[],
  initializers: readonly Code[],
): { values: Values; faults: Fault[] } {
  const faults: Fault[] = [];
  const refuse = (code: Code, at: number, why: string): void =>
    void faults.push({ code: "unsupported", message: `${why}. ${HOW_TO_TRUST}`, offset: offsetIn(code, at) });
  for (const code of initializers) refuse(code, 0, "an initializer is code that has to run: remove it");

  const described = new Map<Sequence, Value>();
  const attempt = (sequence: Sequence, work: (action: Code) => void): void => {
    try {
      if (sequence.action) work(sequence.action);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(sequence.action as Code, error.at, error.message);
      described.delete(sequence);
    }
  };

  const labels = new Set<string>();
  function read(sequence: Sequence): void {
    const own: string[] = [];
    for (const element of sequence.elements) {
      choicesIn(element).flat().forEach(read);
      if (element.label !== null && !labels.has(element.label)) own.push(element.label);
      if (element.label !== null) labels.add(element.label);
    }
    if (!sequence.action) described.set(sequence, implicitValue(sequence));
    attempt(sequence, (action) => described.set(sequence, readAction(action, sequence.elements, labels)));
    for (const label of own) labels.delete(label);
  }
  for (const { steps, alternatives } of rules) [...steps, ...alternatives].forEach(read);

  const flow = new Flow(rules, described);
  const checkGrowth = growthCheck(flow, described);
  const steps = new Set(rules.flatMap((rule) => rule.steps));
  for (const [sequence, value] of described)
    attempt(sequence, () => {
      for (const inner of within(value).reverse()) checkOperands(inner, (operand) => flow.at(operand).kind);
      checkGrowth(sequence, steps.has(sequence));
    });

  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  const lowering = ({ sequence, nodes }: LoweredSequence): Lowering => {
    // A refused action still gets a node, so that the grammar's other errors are found too.
    const value = described.get(sequence) ?? { kind: "literal", value: null, at: 0 };
    return { sequence, nodes, value, flow, rules: byName };
  };
  const values: Values = {
    nothing: null,
    sequence: (lowered) => sequenceNode(lowering(lowered)),
    fold: (first, lowered) =>
      foldOf(
        first,
        lowered.map((step) => arranged(lowering(step), true)),
      ),
    repetition: (_, item, min, max, separator) => captured({ kind: "list" }, repeatOf(item, min, max, separator)),
    text: (_, item) => captured({ kind: "text" }, item),
    root: (rule) => rule,
  };
  return { values, faults };
}
