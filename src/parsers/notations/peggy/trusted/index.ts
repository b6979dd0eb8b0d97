// Trusted code: the captures make a program (program.ts), which calls the file's JavaScript (script.ts, host.ts).
import {
  captured,
  choiceOf,
  constantOf,
  EMPTY,
  filled,
  loopOf,
  muted,
  type Node,
  repeatOf,
  sequenceOf,
  type Template,
} from "../../../../core/index.ts";
import { withBrackets } from "../diagnostic-marks.ts";
import type { Findings } from "../findings.ts";
import type { LoweredSequence, Values } from "../lower.ts";
import { type Code, choicesIn, type Element, type Rule, type Sequence } from "../syntax.ts";
import { activeElements } from "./active.ts";
import { evaluate } from "./host.ts";
import { type Effect, LOW_HALF, Operation } from "./program.ts";
import { type Action, scriptOf } from "./script.ts";

const HERE = captured({ kind: "position" }, EMPTY);

const operation = (effect: Effect, isStep = false): Node => sequenceOf(constantOf(new Operation(effect, isStep)), HERE);

const framed = (item: Node, effect: Effect): Node => sequenceOf(HERE, item, operation(effect));

const listOf = (item: Node): Node => captured({ kind: "list" }, item);

/** Peggy's values. What has no action in it is captured in the usual way, and is one item of the program. */
export function trustedValues(rules: readonly Rule[], initializers: readonly Code[], findings: Findings): Values {
  const active = activeElements(rules);
  const steps = new Set(rules.flatMap((rule) => rule.steps));
  const isActive = (sequence: Sequence): boolean =>
    sequence.action !== null || sequence.elements.some((element) => active.has(element));

  /** The indexes of the elements whose values are in the sequence's frame. */
  function keptOf(sequence: Sequence): number[] {
    const { elements, action } = sequence;
    const keepsAll = !action && !elements.some(({ plucked }) => plucked);
    return [...elements.keys()].filter((index) => {
      const element = elements[index];
      const isHalf = element.primary.type === "lowHalf" || elements[index + 1]?.primary.type === "lowHalf";
      const needed = isActive(sequence) && (element.label !== null || active.has(element) || isHalf);
      return keepsAll || element.plucked || needed;
    });
  }

  /** A lone element's value is the sequence's own. Nothing inside it can see its label. */
  const hasFrame = (sequence: Sequence): boolean => sequence.action !== null || sequence.elements.length > 1;

  const actions: Action[] = [];
  const effects = new Map<Sequence, Effect>();
  /** An action sees the labels before it in the sequences around it too. Frames are counted from the rule's outermost. */
  function findActions(sequence: Sequence, around: number, outer: readonly Binding[]): void {
    const { elements, action } = sequence;
    const frame = around + Number(hasFrame(sequence));
    const kept = keptOf(sequence);
    const scope = [...outer];
    for (const [index, element] of elements.entries()) {
      const { prefix, suffix, label } = element;
      const inside = frame + Number(prefix === "$") + Number(suffix !== null && suffix !== "?");
      for (const inner of choicesIn(element).flat()) findActions(inner, inside, scope);
      if (label !== null) scope.push({ label, frame, slot: kept.indexOf(index) });
    }
    if (!action) return;
    const labels = scope.map((each) => ({ out: frame - each.frame, slot: each.slot }));
    effects.set(sequence, { kind: "action", index: actions.length, labels });
    actions.push({ code: action, labels: scope.map(({ label }) => label) });
  }
  for (const sequence of rules.flatMap((rule) => [...rule.steps, ...rule.alternatives])) findActions(sequence, 0, []);
  const script = scriptOf(initializers, actions, findings);

  function arranged({ sequence, nodes }: LoweredSequence): { item: Node; effect: Effect } {
    const { elements } = sequence;
    const kept = keptOf(sequence);
    const items = nodes.map((node, index) => {
      if (!kept.includes(index)) return muted(node);
      return elements[index].primary.type === "lowHalf" ? constantOf(LOW_HALF) : node;
    });
    const from = Number(steps.has(sequence));
    const plucked = [...kept.keys()].filter((slot) => elements[kept[slot]].plucked);
    const slots = plucked.length > 0 ? plucked : [...kept.keys()];
    const implicit: Effect = slots.length === 1 ? { kind: "pick", slot: slots[0] } : { kind: "list", slots };
    return { item: withBrackets(elements.slice(from), items.slice(from)), effect: effects.get(sequence) ?? implicit };
  }

  return {
    nothing: undefined,

    sequence(lowered) {
      const { item, effect } = arranged(lowered);
      if (isActive(lowered.sequence) && hasFrame(lowered.sequence)) return framed(item, effect);
      return effect.kind === "list" ? listOf(item) : item;
    },

    fold(first, lowered) {
      const items = lowered.map(arranged).map(({ item, effect }) => sequenceOf(item, operation(effect, true)));
      return framed(sequenceOf(first, loopOf(choiceOf(...items))), { kind: "pick", slot: 0 });
    },

    repetition(element: Element, item, min, max, separator) {
      if (!active.has(element)) return listOf(repeatOf(item, min, max, separator));
      if (!separator) return framed(repeatOf(item, min, max), { kind: "every", stride: 1 });
      // The delimiters' actions run too, so their values are made, and then passed over.
      const some = sequenceOf(item, repeatOf(sequenceOf(separator, item), Math.max(min - 1, 0), max - 1));
      return framed(min === 0 ? choiceOf(some, EMPTY) : some, { kind: "every", stride: 2 });
    },

    text: (element, item) => (active.has(element) ? framed(item, { kind: "text" }) : captured({ kind: "text" }, item)),

    root(rule) {
      const of: Template = {
        kind: "list",
        items: [
          { kind: "capture", index: 0 },
          { kind: "matched", end: 1 },
        ],
      };
      const apply = (both: unknown, start: number): unknown =>
        evaluate(script, ...(both as [unknown[], string]), start);
      return filled({ kind: "call", of, apply, trusted: true }, sequenceOf(listOf(rule), HERE));
    },
  };
}

interface Binding {
  readonly label: string;
  readonly frame: number;
  readonly slot: number;
}
