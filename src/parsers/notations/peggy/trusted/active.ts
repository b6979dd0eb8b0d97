import { choicesIn, type Element, elementsOf, namesIn, type Rule, type Sequence } from "../syntax.ts";

/**
 * The elements whose values only the program can make: those with an action, a left-recursive rule or a surrogate
 * pair in them, through any number of rules. No lookahead is among them, since nothing in one runs.
 */
export function activeElements(rules: readonly Rule[]): Set<Element> {
  const active = new Set<Element>();
  const activeRules = new Set<string>();

  /** Marks all the elements in the choice, so it does not stop at the first. */
  function mark(choice: readonly Sequence[]): boolean {
    const found = choice.map(({ elements, action }) => elements.filter(markElement).length > 0 || action !== null);
    return found.includes(true);
  }
  function markElement(element: Element): boolean {
    const { prefix, primary } = element;
    const calls = primary.type === "lowHalf" || (primary.type === "reference" && activeRules.has(primary.name));
    const inside = mark(choicesIn(element).flat());
    if ((inside || calls) && prefix !== "&" && prefix !== "!") active.add(element);
    return active.has(element);
  }

  const callers = new Map(rules.map(({ name }) => [name, new Set<Rule>()]));
  for (const rule of rules) for (const name of namesIn(elementsOf(rule))) callers.get(name)?.add(rule);
  const pending = new Set(rules);
  for (const rule of pending) {
    pending.delete(rule);
    const isActive = mark([...rule.steps, ...rule.alternatives]) || rule.steps.length > 0;
    if (!isActive || activeRules.has(rule.name)) continue;
    activeRules.add(rule.name);
    for (const caller of callers.get(rule.name) ?? []) pending.add(caller);
  }
  return active;
}
