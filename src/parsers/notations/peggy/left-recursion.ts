import { decode, printable } from "../../../core/index.ts";
import type { Element, Rule, Sequence } from "./syntax.ts";

/** Past these sizes a rewritten rule would not help anyone, and the general pattern is shown. */
const MAX_CYCLE = 4;
const MAX_ALTERNATIVES = 16;
const MAX_BYTES = 400;

type Alternative = readonly Element[];

/** `a = a tail / head` runs as `head tail*`. What cannot run so is left as it is, for the verifier to refuse. */
export function withSteps(rule: Rule): Rule {
  const all = rule.alternatives.flatMap(withoutParentheses);
  const steps = all.filter(({ elements }) => isCallOf(elements[0], rule));
  const alternatives = all.filter(({ elements }) => !isCallOf(elements[0], rule));
  const loops = steps.length > 0 && alternatives.length > 0 && steps.every(({ elements }) => elements.length > 1);
  return loops ? { ...rule, alternatives, steps } : rule;
}

function withoutParentheses(sequence: Sequence): readonly Sequence[] {
  const [{ start, primary, suffix }, second] = sequence.elements;
  const bare = !second && !sequence.action && start === primary.start && suffix === null;
  return bare && primary.type === "group" ? primary.alternatives.flatMap(withoutParentheses) : [sequence];
}

/**
 * Tells whether elements can end with a rule: directly, or through another whose every alternative can, as in
 * `tail = "+" e`. At the end of one of its own steps, a rule would take in every operator after it, whatever its level.
 */
export function endingTest(
  rules: readonly Rule[],
  mayBeEmpty: (element: Element) => boolean,
): (elements: Alternative, rule: Rule) => boolean {
  function lastNames(elements: Alternative): string[] {
    const from = elements.findLastIndex((element) => !mayBeEmpty(element));
    return elements.slice(Math.max(from, 0)).flatMap(({ prefix, primary }) => {
      if (prefix === "&" || prefix === "!") return [];
      if (primary.type === "reference") return [primary.name];
      return primary.type === "group" ? primary.alternatives.flatMap((each) => lastNames(each.elements)) : [];
    });
  }
  const sharedEnds = (rule: Rule): Set<string> =>
    alternativesOf(rule)
      .map((each) => new Set(lastNames(each)))
      .reduce((shared, names) => new Set([...names].filter((name) => shared.has(name))));
  const ends = new Map(rules.map((rule) => [rule.name, sharedEnds(rule)]));
  return (elements, { name }) => lastNames(elements).some((last) => last === name || ends.get(last)?.has(name));
}

/** How to write the first rule of a left-recursive cycle so that it runs. */
export function rewriteAdvice(cycle: readonly Rule[], source: Uint8Array): string {
  const [rule] = cycle;
  const alternatives = writtenOut(cycle) ?? [];
  const steps = alternatives.filter(([first]) => isCallOf(first, rule));
  const others = alternatives.filter(([first]) => !isCallOf(first, rule));
  if (steps.length > 0 && others.length === 0)
    return `Add an alternative that does not begin with ${rule.name}, as in: sum = sum "+" term / term`;
  if (steps.some(isInfix(rule))) return levelsAdvice(rule, source, alternatives);
  if (cycle.length === 1 || steps.length === 0 || steps.some((step) => step.length === 1))
    return 'A rule may begin only with itself, directly, and more must follow, as in: sum = sum "+" term / term';
  const rewritten = [...steps, ...others].map((each) => each.map(spellerOf(source)).join(" ")).join(" / ");
  return `A rule may begin only with itself, so write them as one: ${rule.name} = ${rewritten}`;
}

/** One rule for each operator, taking the order of the alternatives as the order of their levels. */
export function levelsAdvice(rule: Rule, source: Uint8Array, alternatives = writtenOut([rule]) ?? []): string {
  const advice = "Write one rule for each level of precedence, the loosest first";
  const infixes = alternatives.filter(isInfix(rule));
  const others = alternatives.filter((each) => !infixes.includes(each));
  if (infixes.length === 0 || others.length === 0)
    return `${advice}, as in: sum = sum "+" product / product; product = product "*" number / number`;

  const spell = spellerOf(source);
  const level = (index: number): string => (index === 0 ? rule.name : `${rule.name}${index + 1}`);
  const calling = ({ label, plucked }: Element, index: number): string =>
    `${plucked ? "@" : ""}${label === null ? "" : `${label}:`}${level(index)}`;
  const levels = infixes.map((each, index) => {
    const parts = [calling(each[0], index), ...each.slice(1, -1).map(spell), calling(each[each.length - 1], index + 1)];
    return `${level(index)} = ${parts.join(" ")} / ${level(index + 1)}`;
  });
  const last = infixes.length;
  // A prefix or suffix operator takes an operand of the tightest level, or `-1+2` would be `-(1+2)`.
  const operands = others.map((each) =>
    each.map((element, at) =>
      (at === 0 || at === each.length - 1) && isCallOf(element, rule) ? calling(element, last) : spell(element),
    ),
  );
  return `${advice}: ${levels.join("; ")}; ${level(last)} = ${operands.map((each) => each.join(" ")).join(" / ")}`;
}

/** The first rule's alternatives with the cycle's other rules written out in them, unless that is long. */
function writtenOut([rule, ...others]: readonly Rule[]): Alternative[] | undefined {
  if (others.length >= MAX_CYCLE) return undefined;
  let alternatives = alternativesOf(rule);
  for (const other of others) {
    if (other.steps.length > 0 || Math.max(alternatives.length, other.alternatives.length) > MAX_ALTERNATIVES)
      return undefined;
    alternatives = alternatives.flatMap((each) =>
      isCallOf(each[0], other) ? alternativesOf(other).map((start) => [...start, ...each.slice(1)]) : [each],
    );
  }
  const bytes = alternatives.flat().reduce((sum, { start, end }) => sum + end - start, rule.name.length);
  return bytes > MAX_BYTES ? undefined : alternatives;
}

const alternativesOf = (rule: Rule): Alternative[] =>
  [...rule.steps, ...rule.alternatives].map(({ elements }) => elements);

const isCallOf = ({ prefix, primary, suffix }: Element, { name }: Rule): boolean =>
  primary.type === "reference" && primary.name === name && prefix === null && suffix === null;

const isInfix = (rule: Rule) => (elements: Alternative) =>
  elements.length > 1 && isCallOf(elements[0], rule) && isCallOf(elements[elements.length - 1], rule);

const spellerOf = (source: Uint8Array) => (element: Element) =>
  printable(decode(source, element.start, element.end).replace(/\s*[\r\n]\s*/g, " "));
