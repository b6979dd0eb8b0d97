import { decode, type Fault, type Part, printable } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { choicesOf, type Element, type Rule, type Sequence } from "../syntax.ts";
import { type Beginning, Beginnings, isSubset } from "./beginnings.ts";

/** Comparing alternatives in pairs is quadratic, so the search ends after this many comparisons of ranges. */
const BUDGET = 20_000_000;

interface Alternative {
  readonly elements: readonly Element[];
  /** Its elements as written, without their labels. */
  readonly spellings: readonly string[];
  readonly parts: readonly Part[];
}

/** The alternatives that can never be chosen, because an earlier one matches wherever they would. */
export function findDeadAlternatives(
  rules: readonly Rule[],
  partOf: (element: Element) => Part,
  source: Uint8Array,
): Fault[] {
  const beginnings = new Beginnings();
  let budget = BUDGET;

  const covers = (enough: Beginning, needed: Beginning): boolean =>
    --budget > 0 &&
    enough.sets.length <= needed.sets.length &&
    enough.sets.every((set, index) => {
      budget -= set.length + needed.sets[index].length;
      return isSubset(needed.sets[index], set);
    });

  const startsAlike = (earlier: Alternative, later: Alternative): boolean =>
    earlier.spellings.every((spelling, index) => --budget > 0 && spelling === later.spellings[index]);

  function alternativeOf(sequence: Sequence, isStep: boolean): Alternative {
    const elements = sequence.elements.slice(Number(isStep));
    const spellings = elements.map(({ prefix, primary, end }) => `${prefix}${decode(source, primary.start, end)}`);
    return { elements: sequence.elements, spellings, parts: elements.map(partOf) };
  }

  function inChoice(choice: readonly Sequence[], isStep: boolean): Fault[] {
    if (choice.length < 2 || budget <= 0) return [];
    const alternatives = choice
      .map((sequence) => alternativeOf(sequence, isStep))
      .map((each) => ({ ...each, ...beginnings.ofSequence(each.parts) }));
    return alternatives.flatMap((later, index) => {
      budget -= index * (1 + later.needed.length);
      if (budget <= 0) return [];
      const before = alternatives.slice(0, index);
      const certain = before.find(({ parts }) => parts.every(({ mayFail }) => !mayFail));
      if (certain) return dead(later, certain, "never fails", "Put that one last, or make it consume, with + for *.");
      const winners = later.needed.map((needed) =>
        before.find(({ enough }) => enough.some((each) => covers(each, needed))),
      );
      const winner = winners.includes(undefined) ? before.find((earlier) => startsAlike(earlier, later)) : winners[0];
      return winner
        ? dead(later, winner, "matches first", "The first match wins: put the longer alternative first.")
        : [];
    });
  }

  function dead({ elements }: Alternative, winner: Alternative, why: string, hint: string): Fault {
    const { start } = winner.elements[0];
    const end = Math.min(winner.elements[winner.elements.length - 1].end, start + 400);
    const spelled = shorten(printable(decode(source, start, end).replace(/\s+/g, " ")));
    const message = `this alternative is never chosen, since ${spelled} ${why}`;
    return { code: "dead_alternative", message, offset: elements[0].start, hint };
  }

  return rules.flatMap((rule) => choicesOf(rule).flatMap((choice) => inChoice(choice, choice === rule.steps)));
}
