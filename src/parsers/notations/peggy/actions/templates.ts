import {
  captured,
  choiceOf,
  constantOf,
  EMPTY,
  FIRST_NOT_NULL,
  filled,
  muted,
  type Node,
  type NodeOf,
  type Spread,
  sequenceOf,
  type Template,
} from "../../../../core/index.ts";
import { withBrackets } from "../diagnostic-marks.ts";
import type { Rule, Sequence } from "../syntax.ts";
import { CONVERTERS, numberReader } from "./conversions.ts";
import type { Flow } from "./flow.ts";
import { countHexDigits } from "./hex-digits.ts";
import { ALTERED, NULL } from "./kind.ts";
import { isNumberConversion, type Value, within } from "./value.ts";

// A template that holds a call is built in JavaScript, with all that is under it. So each conversion goes on the one
// element that it reads, where it can, and becomes a leaf if that element's value is simply its text.

/** A sequence with the nodes of its elements. In a step, the first is the value so far, and does not run. */
export interface Lowering {
  readonly sequence: Sequence;
  readonly value: Value;
  readonly nodes: readonly Node[];
  readonly flow: Flow;
  readonly rules: ReadonlyMap<string, Rule>;
}

const isInput = ({ kind }: Value): boolean => kind === "element" || kind === "text";
const isStructure = ({ kind }: Value): boolean => kind === "list" || kind === "spread" || kind === "object";
const FIRST: Template = { kind: "capture", index: 0 };

/** The node of a sequence that is not a step. */
export function sequenceNode(lowering: Lowering): Node {
  const { sequence, value, nodes } = lowering;
  const whole = (): Node => withBrackets(sequence.elements, nodes);
  if (value.kind === "literal") return constantOf(value.value, whole());
  const inputs = within(value).filter(isInput);
  // As with `$`, errors do not suggest ways to lengthen it.
  if (inputs.length === 1 && inputs[0].kind === "text")
    return convertedNode(value, { kind: "finished", item: whole() }, lowering);

  const { template, item } = arranged(lowering, false);
  if (template.kind === "capture") return item;
  return !sequence.action && value.kind === "list" ? captured({ kind: "list" }, item) : filled(template, item);
}

/** A sequence's template, and the node that makes its captures. */
export function arranged(lowering: Lowering, isStep: boolean): { template: Template; item: Node } {
  const { sequence, value, nodes } = lowering;
  const from = Number(isStep);
  const kept = within(value).flatMap((inner) => (inner.kind === "element" && inner.index >= from ? [inner.index] : []));
  const captures = new Map(kept.sort((a, b) => a - b).map((index, capture) => [index, capture]));
  const items = nodes.map(muted);
  const ends: Node[] = [];

  const template = templateOf(value, (inner) => {
    if (inner.kind === "text")
      return { kind: "matched", end: captures.size + ends.push(captured({ kind: "position" }, EMPTY)) - 1 };
    const [input, second] = isStructure(inner) ? [] : within(inner).filter(isInput);
    if (second || input?.kind !== "element") return undefined;
    if (input.index < from) return inner === input ? { kind: "previous" } : undefined;
    items[input.index] = convertedNode(inner, nodes[input.index], lowering);
    return { kind: "capture", index: captures.get(input.index) as number };
  });
  const item = withBrackets(sequence.elements.slice(from), items.slice(from));
  return { template, item: ends.length > 0 ? sequenceOf(item, ...ends) : item };
}

/** The node for a value that has one input, which `node` matches. */
function convertedNode(value: Value, node: Node, lowering: Lowering): Node {
  const { sequence, flow } = lowering;
  const isMatchedText = (inner: Value): boolean => {
    const input = inner.kind === "join" ? inner.of[0] : inner;
    return isInput(input) && !(flow.at(input).kind & ALTERED);
  };
  if (value.kind === "element") return node;
  if (isMatchedText(value) || !("of" in value)) return captured({ kind: "text" }, node);

  const [operand] = value.of;
  if (isNumberConversion(value.kind) && isMatchedText(operand))
    return captured({ kind: "number", whole: value.kind === "parseInt", read: numberReader(value.kind) }, node);
  if ((value.kind === "fromCharCode" || value.kind === "fromCodePoint") && isMatchedText(operand)) {
    const input = within(operand).find(isInput);
    const elements = input?.kind === "element" ? [sequence.elements[input.index]] : sequence.elements;
    if (countHexDigits(elements, lowering.rules) === 4) return captured({ kind: "codeUnit" }, node);
  }
  if (value.kind === "??" && optionalBefore(value, sequence, flow)) {
    const fallback = templateOf(value.of[1], () => undefined);
    return withFallback(node, filled(fallback, EMPTY));
  }

  let item = node;
  const template = templateOf(value, (inner) => {
    if (inner === value || isStructure(inner) || !within(inner).some(isInput)) return undefined;
    item = convertedNode(inner, node, lowering);
    return FIRST;
  });
  return filled(template, item);
}

/** The node of `item?`, with something else in place of its `null`. */
const withFallback = (optional: Node, fallback: Node): Node =>
  optional.kind === "finished"
    ? { ...optional, item: withFallback(optional.item, fallback) }
    : choiceOf((optional as NodeOf<"choice">).items[0], fallback);

/** Whether the value is `x ?? literal` for an `x:item?` that is null only when it is absent. That is a plain choice. */
export function optionalBefore(value: Value, { elements }: Sequence, flow: Flow): boolean {
  if (value.kind !== "??" || value.of[0].kind !== "element") return false;
  const { prefix, primary, suffix } = elements[value.of[0].index];
  return prefix === null && suffix === "?" && !(flow.at(primary).kind & NULL);
}

/** `instead` gives the template of any part that it has dealt with, and must do so for each input. */
function templateOf(value: Value, instead: (inner: Value) => Template | undefined): Template {
  const taken = instead(value);
  if (taken) return taken;
  const inner = (each: Value): Template => templateOf(each, instead);
  switch (value.kind) {
    case "literal":
      return { kind: "fixed", value: value.value };
    case "list": {
      const item = (each: Value): Template | Spread =>
        each.kind === "spread" ? { kind: "spread", of: inner(each.of[0]) } : inner(each);
      return { kind: "list", items: value.of.map(item) };
    }
    case "object":
      return { kind: "object", fields: value.keys.map((key, index) => ({ key, value: inner(value.of[index]) })) };
    case "join":
      return { kind: "join", of: inner(value.of[0]) };
    case "+":
      return { kind: "join", of: { kind: "list", items: value.of.map(inner) } };
    case "??": {
      const apply = (pair: unknown): unknown => (pair as unknown[])[0] ?? (pair as unknown[])[1];
      return { kind: "call", of: { kind: "list", items: value.of.map(inner) }, apply, schema: FIRST_NOT_NULL };
    }
    case "element":
    case "text":
    case "spread":
      throw new TypeError(`${value.kind} has no template of its own`);
    default:
      return { kind: "call", of: inner(value.of[0]), ...CONVERTERS[value.kind] };
  }
}
