import {
  Abort,
  captured,
  choiceOf,
  components,
  constantOf,
  EMPTY,
  filled,
  isCycle,
  muted,
  type Node,
  notAt,
  type RuleNode,
  repeatOf,
} from "../../../core/index.ts";
import { shorten } from "../../document/shorten.ts";
import { Characters } from "./characters.ts";
import { isWhiteSpace, withBrackets } from "./diagnostic-marks.ts";
import type { Findings } from "./findings.ts";
import { type Allowance, MAX_NAME_LENGTH } from "./limits.ts";
import type { Element, Primary, Repetition, Rule, Sequence, Syntax } from "./syntax.ts";

export interface Lowered {
  /** In the file's order, so the first starts. */
  readonly rules: ReadonlyMap<RuleNode, Rule>;
  /** Where each rule and repetition is in the source. */
  readonly offsets: ReadonlyMap<Node, number>;
}

/** Turns a syntax tree into the core's nodes. It recurs only into groups, whose depth the reader has limited. */
export function lower({ preamble, rules }: Syntax, findings: Findings, allowance: Allowance): Lowered {
  const characters = new Characters(findings, allowance);
  const offsets = new Map<Node, number>();
  const named = new Map<string, RuleNode>();
  /** The rules that the rule being lowered refers to, and the labels in scope there. */
  let references: RuleNode[] = [];
  const labels = new Set<string>();

  function alternatives(sequences: readonly Sequence[]): Node {
    const items = sequences.map(sequence);
    return items.length === 1 ? items[0] : { kind: "choice", items, committed: false };
  }

  function sequence({ elements, action }: Sequence): Node {
    if (action) findings.refuse(action);
    const own: string[] = [];
    const nodes = elements.map((each) => {
      const { label, start } = each;
      const node = element(each);
      if (label === null) return node;
      if (labels.has(label)) findings.add("syntax", start, `the label ${shorten(label)} is already in use here`);
      else own.push(label);
      labels.add(label);
      return node;
    });
    for (const label of own) labels.delete(label);
    return shaped(elements, nodes);
  }

  function element({ start, prefix, primary: syntax, suffix }: Element): Node {
    allowance.spend("items", 1, start);
    let item = primary(syntax);
    if (suffix === "?") item = choiceOf(item, constantOf(null));
    else if (suffix) item = repetition(item, suffix);
    if (suffix && isWhiteSpace(syntax)) item = { kind: "finished", item };
    switch (prefix) {
      case null:
        return item;
      case "$":
        return captured({ kind: "text" }, { kind: "finished", item });
      case "!":
        return constantOf(null, notAt(item));
      case "&":
        return constantOf(null, opaque(undefined, { kind: "look", item, negated: false }));
    }
  }

  function repetition(item: Node, { start, bounds: { min, max }, delimiter }: Repetition): Node {
    const separator = delimiter ? alternatives(delimiter) : undefined;
    if (typeof min !== "number" || typeof max !== "number") {
      for (const bound of new Set([min, max])) if (typeof bound !== "number") findings.refuse(bound);
    } else if (max === 0) findings.add("syntax", start, "the most repetitions must be at least 1");
    else if (min > max) findings.add("syntax", start, "the fewest repetitions must not be more than the most");
    else if (!Number.isSafeInteger(max === Infinity ? min : max))
      findings.add("too_costly", start, `a count cannot be more than ${Number.MAX_SAFE_INTEGER}`);
    else {
      allowance.spend("items", Math.log2((max === Infinity ? min : max) || 1), start);
      const node = repeatOf(item, min, max, separator);
      offsets.set(node, start);
      return captured({ kind: "list" }, node);
    }
    return item;
  }

  function primary(syntax: Primary): Node {
    switch (syntax.type) {
      case "literal":
        return characters.literal(syntax);
      case "class":
        return characters.class(syntax);
      case "any":
        return characters.any();
      case "group":
        return alternatives(syntax.alternatives);
      case "reference": {
        const node = named.get(syntax.name);
        if (node) references.push(node);
        else findings.add("undefined_rule", syntax.start, undefinedRule(syntax.name));
        // What stands in for a fault consumes, so that it causes no further errors.
        return node ?? characters.any();
      }
      case "unsupported":
        findings.refuse(syntax);
        return characters.any();
    }
  }

  const byLowerCase = new Map(rules.map(({ name }) => [name.toLowerCase(), name]));
  function undefinedRule(name: string): string {
    const alike = byLowerCase.get(name.toLowerCase());
    const advice = alike ? `did you mean ${shorten(alike)}?` : "define it, or put it in quotes to match that text";
    return `the rule ${shorten(name)} is not defined; ${advice}`;
  }

  for (const part of preamble) findings.refuse(part);
  const sources = new Map<RuleNode, Rule>();
  for (const rule of rules) {
    const { name, start } = rule;
    allowance.spend("items", 1, start);
    if (name.length > MAX_NAME_LENGTH)
      throw new Abort("too_costly", `a rule's name cannot be longer than ${MAX_NAME_LENGTH} characters`, start);
    const node: RuleNode = { kind: "rule", name, item: undefined };
    if (named.has(name))
      findings.add("duplicate_rule", start, `the rule ${shorten(name)} is already defined; join the two with "/"`);
    else named.set(name, node);
    sources.set(node, rule);
    offsets.set(node, start);
  }

  const calls = new Map<RuleNode, RuleNode[]>();
  for (const [node, rule] of sources) {
    references = [];
    const body = alternatives(rule.alternatives);
    node.item = rule.displayName === null ? body : opaque(rule.displayName, body);
    calls.set(node, references);
  }
  countDepth(calls);
  return { rules: sources, offsets };
}

const opaque = (name: string | undefined, item: Node): Node => ({ kind: "label", item, name, opaque: true });

/** A sequence's value: what is plucked, or else an object of its labels, or else everything. */
function shaped(elements: readonly Element[], nodes: readonly Node[]): Node {
  const plucked = elements.filter((each) => each.plucked);
  const labelled = plucked.length > 0 ? [] : elements.filter(({ label }) => label !== null);
  const kept = new Set([plucked, labelled].find((some) => some.length > 0) ?? elements);
  const items = withBrackets(
    elements,
    nodes.map((node, index) => (kept.has(elements[index]) ? node : muted(node))),
  );
  const node: Node = items.length === 1 ? items[0] : { kind: "seq", items };
  if (labelled.length > 0)
    return filled(
      {
        kind: "object",
        fields: labelled.map(({ label }, index) => ({ key: label as string, value: { kind: "capture", index } })),
      },
      node,
    );
  return kept.size === 1 ? node : captured({ kind: "list" }, node);
}

/** Makes each entry of a recursive rule a level of depth. */
function countDepth(calls: ReadonlyMap<RuleNode, readonly RuleNode[]>): void {
  const callees = (rule: RuleNode): readonly RuleNode[] => calls.get(rule) ?? [];
  const cycles = components([...calls.keys()], callees).filter((component) => isCycle(component, callees));
  for (const rule of cycles.flat())
    rule.item = { kind: "nest", open: EMPTY, item: rule.item as Node, deep: true, bracket: false };
}
