import { decode, printable } from "../../../core/index.ts";
import type { Element, Rule } from "./syntax.ts";

/** Past these sizes a rewritten rule would not help anyone, and the general pattern is shown. */
const MAX_CYCLE = 4;
const MAX_ALTERNATIVES = 16;
const MAX_BYTES = 400;

type Alternative = readonly Element[];

/** How to write the first rule of a left-recursive cycle as a repetition. */
export function rewriteAdvice(cycle: readonly Rule[], source: Uint8Array): string {
  const rewritten = rewrite(cycle, source);
  if (rewritten) return `Write it as a repetition: ${rewritten}`;
  return 'Consume something before the rule recurs, or use a repetition: sum = sum "+" term / term becomes sum = term ("+" term)*';
}

/** `a = a tail / head` is `a = head tail*`, once the cycle's other rules are written out in `a`. */
function rewrite([rule, ...others]: readonly Rule[], source: Uint8Array): string | undefined {
  if (others.length >= MAX_CYCLE) return undefined;
  let alternatives = alternativesOf(rule);
  for (const other of others) {
    if (Math.max(alternatives.length, other.alternatives.length) > MAX_ALTERNATIVES) return undefined;
    alternatives = alternatives.flatMap((each) =>
      beginsWith(each, other) ? alternativesOf(other).map((start) => [...start, ...each.slice(1)]) : [each],
    );
  }
  const heads = alternatives.filter((each) => !beginsWith(each, rule));
  const tails = alternatives.filter((each) => beginsWith(each, rule)).map((each) => each.slice(1));
  if (heads.length === 0 || tails.length === 0 || tails.some((tail) => tail.length === 0)) return undefined;
  const elements = [...heads, ...tails].flat();
  if (elements.reduce((bytes, { start, end }) => bytes + end - start, rule.name.length) > MAX_BYTES) return undefined;

  const spell = ({ start, end }: Element): string =>
    printable(decode(source, start, end).replace(/\s*[\r\n]\s*/g, " "));
  const group = (some: readonly Alternative[]): string => {
    const text = some.map((each) => each.map(spell).join(" ")).join(" / ");
    return some.length === 1 && some[0].length === 1 && isBare(some[0][0]) ? text : `(${text})`;
  };
  const labelled = alternatives.flat().some(({ label }) => label !== null);
  return `${rule.name} = ${labelled ? "first:" : ""}${group(heads)} ${labelled ? "rest:" : ""}${group(tails)}*`;
}

const alternativesOf = (rule: Rule): Alternative[] => rule.alternatives.map(({ elements }) => elements);

const beginsWith = ([{ prefix, primary, suffix }]: Alternative, { name }: Rule): boolean =>
  primary.type === "reference" && primary.name === name && prefix === null && suffix === null;

const isBare = ({ start, primary, suffix }: Element): boolean => start === primary.start && suffix === null;
