import { buildParts, findUnsound, type GrammarError, type Part, type RuleNode } from "../../../core/index.ts";
import type { Findings } from "./findings.ts";
import { endingTest, levelsAdvice, rewriteAdvice } from "./left-recursion.ts";
import type { Allowance } from "./limits.ts";
import type { Lowered } from "./lower.ts";
import type { Element, Rule } from "./syntax.ts";

const EMPTY_LOOP_ADVICE = 'Repeat something that always consumes: "a"* in place of ("a"?)*';

/** Has the core check every rule of a file, used or not, and places what it finds in the source. */
export class Soundness {
  readonly #lowered: Lowered;
  readonly #text: Uint8Array;
  readonly #findings: Findings;
  readonly #parts = new Map<Part["node"], Part>();

  constructor(lowered: Lowered, text: Uint8Array, findings: Findings) {
    this.#lowered = lowered;
    this.#text = text;
    this.#findings = findings;
  }

  check(allowance: Allowance): void {
    const { rules, elements } = this.#lowered;
    // An action can leave an element's own node out of its rule.
    const parts = [[...rules.keys()], [...elements.values()]].flatMap((items) =>
      buildParts({ kind: "choice", items, committed: false }, this.#parts),
    );
    allowance.spendOnVerifying(parts);
    this.report(findUnsound(parts));
    this.#checkSteps([...rules.values()]);
  }

  partOf(element: Element): Part {
    return this.#parts.get(this.#lowered.elements.get(element) as Part["node"]) as Part;
  }

  report(errors: readonly GrammarError[]): void {
    if (errors.length === 0) return;
    const { rules } = this.#lowered;
    const places = this.#places();
    const starts = new Set(Array.from(rules.values(), ({ start }) => start));
    for (const { code, message, nodes } of errors) {
      const offset = places.get(nodes[0]) ?? 0;
      // The loop of a rule's steps has no place of its own, and `checkSteps` says more.
      if (code === "empty_loop" && starts.has(offset)) continue;
      const cycle = code === "left_recursion" ? nodes.map((node) => rules.get(node as RuleNode) as Rule) : undefined;
      const advice = cycle ? rewriteAdvice(cycle, this.#text) : code === "empty_loop" ? EMPTY_LOOP_ADVICE : undefined;
      this.#findings.add(code, offset, advice ? `${message}. ${advice}` : message);
    }
  }

  #checkSteps(rules: readonly Rule[]): void {
    const mayBeEmpty = (element: Element): boolean => this.partOf(element).mayBeEmpty;
    const endsWith = endingTest(rules, mayBeEmpty);
    const refuse = (offset: number, why: string): void =>
      this.#findings.add("left_recursion", offset, `left recursion: ${why}`);
    for (const rule of rules) {
      const idle = rule.steps.find(({ elements }) => elements.slice(1).every(mayBeEmpty));
      if (idle) refuse(idle.elements[0].start, `what follows ${rule.name} here must always consume input`);
      const infix = rule.steps.find(({ elements }) => endsWith(elements.slice(1), rule));
      if (!infix) continue;
      const why = `${rule.name} is at both ends of this alternative, which leaves precedence open`;
      refuse(infix.elements[0].start, `${why}. ${levelsAdvice(rule, this.#text)}`);
    }
  }

  /** Gives each node the offset of the nearest rule or repetition around it. */
  #places(): Map<Part["node"], number> {
    const places = new Map<Part["node"], number>(this.#lowered.offsets);
    for (const [node, offset] of places)
      for (const child of this.#parts.get(node)?.children ?? [])
        if (!places.has(child.node)) places.set(child.node, offset);
    return places;
  }
}
