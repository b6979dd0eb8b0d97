import type { Fault } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { type CharacterClass, elementsOf, type Member, namesIn, type Rule } from "../syntax.ts";

export { findDeadAlternatives } from "./dead-alternatives.ts";

/** The rules that neither the first rule nor the one that starts leads to. */
export function findUnusedRules(rules: readonly Rule[], start: string): Fault[] {
  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  const used = new Set([rules[0].name, start]);
  for (const name of used) for (const callee of namesIn(elementsOf(byName.get(name) as Rule))) used.add(callee);
  return rules
    .filter(({ name }) => !used.has(name))
    .map(({ name, start: offset }) => ({
      code: "unused_rule",
      message: `the rule ${shorten(name)} is never used, since the grammar starts at ${shorten(start)}`,
      offset,
      hint: "Remove it, or use it. If it should match the whole input, make it the first rule.",
    }));
}

/** Classes that stop at U+FFFF, in rules that take no character above it in another way. */
export function findAstralLeftOut(rules: readonly Rule[]): Fault[] {
  return rules.flatMap((rule) => {
    const members = elementsOf(rule)
      .map(({ primary }) => primary)
      .filter((primary): primary is CharacterClass => primary.type === "class" && !primary.negated)
      .flatMap((each) => each.members);
    if (members.some((member) => lastOf(member).length > 1)) return [];
    return members
      .filter((member) => "last" in member && member.last === "\uffff" && member.first < "\ufff0")
      .map(({ start: offset }) => ({
        code: "astral_left_out",
        message: "this range ends at \\uFFFF, so it leaves out emoji and every other character above that",
        offset,
        hint: "A character is a code point here. End the range at \\u{10FFFF}.",
      }));
  });
}

const lastOf = (member: Member): string => ("first" in member ? (member.last ?? member.first) : "");
