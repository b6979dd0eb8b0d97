import type { Fault } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { choicesOf, elementsOf, type Member, namesIn, type Rule } from "../syntax.ts";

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

/** Classes that stop at U+FFFF, unless their rule, or an alternative beside it, takes a character above that. */
export function findAstralLeftOut(rules: readonly Rule[]): Fault[] {
  const takesAstral = (rule: Rule): boolean => membersOf(rule).some((member) => lastOf(member).length > 1);
  const wide = new Set(rules.filter(takesAstral).map(({ name }) => name));
  const covered = new Set(wide);
  for (const rule of rules)
    for (const choice of choicesOf(rule).filter(({ length }) => length > 1)) {
      const names = [rule.name, ...namesIn(choice.flatMap(({ elements }) => (elements.length === 1 ? elements : [])))];
      if (names.some((name) => wide.has(name))) for (const name of names) covered.add(name);
    }
  return rules.flatMap((rule) => {
    if (covered.has(rule.name)) return [];
    return membersOf(rule)
      .filter((member) => "last" in member && member.last === "\uffff" && member.first < "\ufff0")
      .map(({ start: offset }) => ({
        code: "astral_left_out",
        message: "this range ends at \\uFFFF, so it leaves out emoji and every other character above that",
        offset,
        hint: "A character is a code point here. End the range at \\u{10FFFF}.",
      }));
  });
}

/** The members of a rule's classes, but for those that say what not to match. */
const membersOf = (rule: Rule): Member[] =>
  elementsOf(rule).flatMap(({ prefix, primary }) =>
    primary.type === "class" && !primary.negated && prefix !== "!" ? primary.members : [],
  );

const lastOf = (member: Member): string => ("first" in member ? (member.last ?? member.first) : "");
