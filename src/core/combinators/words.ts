import { quote } from "../diagnostics/names.ts";
import type { Necessity } from "../grammar/necessity.ts";
import { type Conditional, graded, type Like, nodeOf, type Parser } from "../grammar/parser.ts";
import { anyOf, type CharClass, string1, unicode } from "./characters.ts";
import { oneOf } from "./choice.ts";
import { opaque, spokenName } from "./labels.ts";
import { notFollowedBy } from "./lookahead.ts";
import { rule } from "./recursion.ts";
import { seq, terminated } from "./sequence.ts";
import { constant } from "./values.ts";

/** Like `string`, a word fails as a whole: at its start, having consumed nothing. */
function whole<R extends Parser>(name: string | undefined, parser: Parser): R {
  const one = oneOf([parser]);
  return graded((name === undefined ? one : opaque(name, one)).node, one.grade);
}

/** This text, in capitals, small letters or a mix. The value is `text` as given. @example anyCase("select") */
export function anyCase<S extends string>(text: S): Conditional<S> {
  if (typeof text !== "string" || text === "") throw new TypeError("anyCase needs a text that is not empty");
  return whole(quote(text), constant(seq(...Array.from(text, casesOf)), text));
}

/** A letter that would become several, as "ß" becomes "SS", stays as it is. A capital sigma has two small forms. */
function casesOf(letter: string): CharClass {
  const upper = letter.toUpperCase();
  const cases = [letter, upper, letter.toLowerCase()].filter((each) => [...each].length === 1);
  return anyOf(...cases, upper === "Σ" ? "σς" : "");
}

/**
 * A word that is not just the start of a longer one: none of `letters` follows it. By default those are the letters
 * and digits of every script, and `_`.
 *
 * @example keyword("if") // refuses "iffy"
 * @example keyword(anyCase("select"))
 */
export function keyword<S extends string>(word: S, letters?: string | CharClass): Conditional<S>;
export function keyword<P extends Parser<Necessity, "always">>(word: P, letters?: string | CharClass): Like<P>;
export function keyword(word: string | Parser, letters?: string | CharClass): Parser {
  if (word === "") throw new TypeError("keyword needs a word that is not empty");
  const parser = typeof word === "string" ? string1(word) : word;
  return whole(
    spokenName(nodeOf(parser)),
    terminated(parser, notFollowedBy(letters === undefined ? anyLetter() : anyOf(letters))),
  );
}

let letter: Parser | undefined;

/** Made when first needed, since listing a Unicode property takes tens of milliseconds. */
function anyLetter(): Parser {
  letter ??= rule("letterOrDigit", unicode("ID_Continue"));
  return letter;
}
