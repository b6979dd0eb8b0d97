import {
  Abort,
  choiceOf,
  components,
  constantOf,
  EMPTY,
  isCycle,
  type Node,
  notAt,
  type RuleNode,
} from "../../../core/index.ts";
import { shorten } from "../../document/shorten.ts";
import { Characters } from "./characters.ts";
import { whiteSpaceTest } from "./diagnostic-marks.ts";
import type { Findings } from "./findings.ts";
import { type Allowance, MAX_NAME_LENGTH } from "./limits.ts";
import type { Element, Primary, Repetition, Rule, Sequence } from "./syntax.ts";

/** A sequence with the nodes of its elements, each of which makes that element's value. */
export interface LoweredSequence {
  readonly sequence: Sequence;
  readonly nodes: readonly Node[];
}

/** Puts the captures on what `lower` recognizes. There is one way for described actions, and one for trusted code. */
export interface Values {
  /** The value of a lookahead. */
  readonly nothing: null | undefined;
  sequence(lowered: LoweredSequence): Node;
  /** The first node of each step stands for the value so far, and must not run. */
  fold(first: Node, steps: readonly LoweredSequence[]): Node;
  repetition(element: Element, item: Node, min: number, max: number, separator?: Node): Node;
  /** For `$`. */
  text(element: Element, item: Node): Node;
  /** The whole grammar, given the rule that it starts with. */
  root(rule: RuleNode): Node;
}

export interface Lowered {
  /** In the file's order. */
  readonly rules: ReadonlyMap<RuleNode, Rule>;
  readonly elements: ReadonlyMap<Element, Node>;
  /** Where each rule and repetition is in the source. */
  readonly offsets: ReadonlyMap<Node, number>;
}

/** Turns a syntax tree into the core's nodes. It recurs only into groups, whose depth the reader has limited. */
export function lower(rules: readonly Rule[], values: Values, findings: Findings, allowance: Allowance): Lowered {
  const characters = new Characters(findings, allowance);
  const offsets = new Map<Node, number>();
  const lowered = new Map<Element, Node>();
  const named = new Map<string, RuleNode>();
  const isWhiteSpace = whiteSpaceTest(rules);
  /** The rules that the rule being lowered refers to, and the labels in scope there. */
  let references: RuleNode[] = [];
  const labels = new Set<string>();

  function alternatives(sequences: readonly Sequence[]): Node {
    const items = sequences.map((each) => values.sequence(sequence(each)));
    return items.length === 1 ? items[0] : { kind: "choice", items, committed: false };
  }

  function sequence(syntax: Sequence, isStep = false): LoweredSequence {
    const { elements, action } = syntax;
    const plucked = action && elements.find((each) => each.plucked);
    if (plucked) findings.add("syntax", plucked.start, "a sequence with an action cannot have an @: use a label");
    const own: string[] = [];
    const nodes = elements.map((each, index) => {
      const { label, start } = each;
      const node = isStep && index === 0 ? EMPTY : element(each);
      lowered.set(each, node);
      if (label === null) return node;
      if (labels.has(label)) findings.add("syntax", start, `the label ${shorten(label)} is already in use here`);
      else own.push(label);
      labels.add(label);
      return node;
    });
    for (const label of own) labels.delete(label);
    return { sequence: syntax, nodes };
  }

  function element(each: Element): Node {
    const { start, prefix, primary: syntax, suffix } = each;
    allowance.spend("items", 1, start);
    let item = primary(syntax);
    if (suffix === "?") item = choiceOf(item, constantOf(null));
    else if (suffix) item = repetition(each, item, suffix);
    if (suffix && isWhiteSpace(syntax)) item = { kind: "finished", item };
    switch (prefix) {
      case null:
        return item;
      case "$":
        return values.text(each, { kind: "finished", item });
      case "!":
        return constantOf(values.nothing, notAt(item));
      case "&":
        return constantOf(values.nothing, opaque(undefined, { kind: "look", item, negated: false }));
    }
  }

  function repetition(each: Element, item: Node, { start, bounds: { min, max }, delimiter }: Repetition): Node {
    const separator = delimiter ? alternatives(delimiter) : undefined;
    if (typeof min !== "number" || typeof max !== "number") {
      for (const bound of new Set([min, max])) if (typeof bound !== "number") findings.refuse(bound);
    } else if (max === 0) findings.add("syntax", start, "the most repetitions must be at least 1");
    else if (min > max) findings.add("syntax", start, "the fewest repetitions must not be more than the most");
    else if (!Number.isSafeInteger(max === Infinity ? min : max))
      findings.add("too_costly", start, `a count cannot be more than ${Number.MAX_SAFE_INTEGER}`);
    else {
      allowance.spend("items", Math.log2((max === Infinity ? min : max) || 1), start);
      const node = values.repetition(each, item, min, max, separator);
      offsets.set(node, start);
      return node;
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
      case "lowHalf":
        return constantOf("");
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
    if (!alike && ABNF_RULES.test(name))
      return `the rule ${name} is not defined; ABNF has it built in, but here it must be written out, as in DIGIT = [0-9]`;
    const advice = alike ? `did you mean ${shorten(alike)}?` : "define it, or put it in quotes to match that text";
    return `the rule ${shorten(name)} is not defined; ${advice}`;
  }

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
    const first = alternatives(rule.alternatives);
    const steps = rule.steps.map((step) => sequence(step, true));
    const body = steps.length > 0 ? values.fold(first, steps) : first;
    node.item = rule.displayName === null ? body : opaque(rule.displayName, body);
    calls.set(node, references);
  }
  countDepth(calls);
  return { rules: sources, elements: lowered, offsets };
}

const ABNF_RULES = /^(ALPHA|BIT|CHAR|CR|CRLF|CTL|DIGIT|DQUOTE|HEXDIG|HTAB|LF|LWSP|OCTET|SP|VCHAR|WSP)$/;

const opaque = (name: string | undefined, item: Node): Node => ({ kind: "label", item, name, opaque: true });

/** Makes each entry of a recursive rule a level of depth. */
function countDepth(calls: ReadonlyMap<RuleNode, readonly RuleNode[]>): void {
  const callees = (rule: RuleNode): readonly RuleNode[] => calls.get(rule) ?? [];
  const cycles = components([...calls.keys()], callees).filter((component) => isCycle(component, callees));
  for (const rule of cycles.flat())
    rule.item = { kind: "nest", open: EMPTY, item: rule.item as Node, deep: true, bracket: false };
}
