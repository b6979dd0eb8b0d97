import { alternativesBehind, type Element, type Member, type Primary, type Rule } from "../syntax.ts";

/** `$(hex hex hex hex)` with `hex = digit / [a-f]` has three levels. These limits keep the search short. */
const [MAX_LEVELS, MAX_WIDTH] = [3, 4];

const RUNS = [/^[0-9]+$/, /^[a-f]+$/, /^[A-F]+$/];

const isHex = (member: Member): boolean =>
  "first" in member && RUNS.some((run) => run.test(member.first + (member.last ?? "")));

/** How many hexadecimal digits the elements match, if it is plain that they match just so many. Otherwise NaN. */
export function countHexDigits(
  elements: readonly Element[],
  rules: ReadonlyMap<string, Rule>,
  levels = MAX_LEVELS,
): number {
  function inPrimary(primary: Primary): number {
    if (primary.type === "class")
      return !primary.negated && primary.members.length <= MAX_WIDTH && primary.members.every(isHex) ? 1 : NaN;
    const alternatives = alternativesBehind(primary, rules);
    if (!alternatives || levels === 0 || alternatives.length > MAX_WIDTH) return NaN;
    return alternatives
      .map((each) => countHexDigits(each.elements, rules, levels - 1))
      .reduce((a, b) => (a === b ? a : NaN));
  }

  function inElement({ prefix, primary, suffix }: Element): number {
    if (prefix === "&" || prefix === "!" || suffix === "?") return NaN;
    if (suffix === null) return inPrimary(primary);
    const { min, max } = suffix.bounds;
    return min === max && !suffix.delimiter ? Number(min) * inPrimary(primary) : NaN;
  }

  return elements.length > MAX_WIDTH ? NaN : elements.reduce((sum, element) => sum + inElement(element), 0);
}
