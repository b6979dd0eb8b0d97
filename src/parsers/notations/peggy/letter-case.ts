import { type CharSet, has, propertySet, span, spansOf, union } from "../../../core/index.ts";

/** Adds to a set the other cases of its letters. */
type Folding = (set: CharSet) => CharSet;

/** Two letters are the same if they have the same key. The table is made when first needed. */
function foldingBy(keyOf: (letter: string) => string): Folding {
  let pairs: [letter: number, other: number][] | undefined;
  return (set) => {
    pairs ??= pairsBy(keyOf);
    const [low, high] = [set[0], set[set.length - 1]];
    const others = pairs.filter((pair) => pair[0] >= low && pair[0] < high && has(set, pair[0]) && !has(set, pair[1]));
    return union([set, ...others.map(([, other]) => span(other, other))]);
  };
}

function pairsBy(keyOf: (letter: string) => string): [number, number][] {
  const groups = new Map<string, number[]>();
  for (const [first, last] of spansOf(propertySet("Changes_When_Casemapped") as CharSet))
    for (let point = first; point <= last; point++) {
      const key = keyOf(String.fromCodePoint(point));
      groups.set(key, [...(groups.get(key) ?? []), point]);
    }
  return [...groups.values()].flatMap((group) =>
    group.flatMap((letter) =>
      group.filter((other) => other !== letter).map((other): [number, number] => [letter, other]),
    ),
  );
}

/** A letter that would become several, as "ß" becomes "SS", stays as it is. */
const single = (changed: string, letter: string): string => ([...changed].length === 1 ? changed : letter);
const upper = (letter: string): string => single(letter.toUpperCase(), letter);
const lower = (letter: string): string => single(letter.toLowerCase(), letter);

/** Peggy ignores case in the three ways that JavaScript has, and they differ on a few letters, such as "ſ". */
export const foldings = {
  /** By `toLowerCase`, under which a sigma may come out as either form. */
  literal: foldingBy((letter) => lower(letter).replace("ς", "σ")),
  /** As `/…/i`, under which nothing outside ASCII matches a letter in it. */
  class: foldingBy((letter) => (letter > "\x7f" && upper(letter) <= "\x7f" ? letter : upper(letter))),
  /** As `/…/iu`, under which two ligatures of the same letters match. */
  unicodeClass: foldingBy((letter) => (letter === "ı" ? letter : lower(letter).toUpperCase())),
};
