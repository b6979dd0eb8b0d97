import { type CharSet, span, spansOf, union } from "../../../core/index.ts";
import type { Allowance } from "./limits.ts";
import type { Element, Member, Rule, Sequence } from "./syntax.ts";

const [HIGH, LOW, HALVES] = [0xd800, 0xdc00, 0x400];

/**
 * Peggy reads code units, so its grammars spell a character above U+FFFF as `[\uD800-\uDBFF] [\uDC00-\uDFFF]`.
 * The first of two such elements becomes the class of the whole characters, and the second a `lowHalf`.
 */
export function withWholeCharacters(rule: Rule, allowance: Allowance): Rule {
  const choice = (sequences: readonly Sequence[]): Sequence[] =>
    sequences.map(({ elements, action }) => ({ elements: paired(elements.map(element), allowance), action }));

  function element(each: Element): Element {
    const { primary, suffix } = each;
    return {
      ...each,
      primary: primary.type === "group" ? { ...primary, alternatives: choice(primary.alternatives) } : primary,
      suffix: suffix !== "?" && suffix?.delimiter ? { ...suffix, delimiter: choice(suffix.delimiter) } : suffix,
    };
  }

  return { ...rule, alternatives: choice(rule.alternatives) };
}

function paired(elements: Element[], allowance: Allowance): Element[] {
  for (let index = 1; index < elements.length; index++) {
    const [first, second] = [elements[index - 1], elements[index]];
    const highs = halvesIn(first, HIGH);
    const lows = highs && first.plucked === second.plucked && halvesIn(second, LOW);
    if (!lows) continue;
    const { start } = first.primary;
    const members = wholeCharacters(highs, lows, start);
    allowance.spend("ranges", members.length, start);
    elements[index - 1] = { ...first, primary: { type: "class", start, negated: false, members, flags: "" } };
    elements[index] = { ...second, primary: { type: "lowHalf", start: second.primary.start } };
  }
  return elements;
}

/** What the element matches, counted from `base`, if that is one of the halves which begin there. */
function halvesIn({ prefix, primary, suffix }: Element, base: number): CharSet | undefined {
  if (prefix !== null || suffix !== null) return undefined;
  let members: readonly Member[] = [];
  if (primary.type === "literal") members = [{ start: primary.start, first: primary.text, last: null }];
  else if (primary.type === "class" && !primary.negated) members = primary.members;
  const halfOf = (text: string): number => (text.length === 1 ? text.charCodeAt(0) - base : -1);
  const spans = members.map((member) =>
    "first" in member ? [halfOf(member.first), halfOf(member.last ?? member.first)] : [-1, -1],
  );
  if (spans.length === 0 || spans.some(([first, last]) => first < 0 || first > last || last >= HALVES))
    return undefined;
  return union(spans.map(([first, last]) => span(first, last)));
}

function wholeCharacters(highs: CharSet, lows: CharSet, start: number): Member[] {
  const whole = (high: number, low: number): string => String.fromCharCode(HIGH + high, LOW + low);
  return spansOf(highs).flatMap(([from, to]) => {
    if (lows[0] === 0 && lows[1] === HALVES) return [{ start, first: whole(from, 0), last: whole(to, HALVES - 1) }];
    return Array.from({ length: to - from + 1 }, (_, index) => from + index).flatMap((high) =>
      spansOf(lows).map(([first, last]) => ({ start, first: whole(high, first), last: whole(high, last) })),
    );
  });
}
