import { type CharSet, charsOf, invert, span, union } from "../grammar/char-set.ts";
import { grades } from "../grammar/grade.ts";
import { captured, constantOf, loopOf, type Node, sequenceOf } from "../grammar/node.ts";
import { type Conditional, type Flexible, graded, nodeOf, type Parser } from "../grammar/parser.ts";
import { propertySet } from "../grammar/unicode.ts";
import { encode } from "../grammar/utf8.ts";

declare const charClass: unique symbol;

/** A parser of one character out of a set. Unlike other parsers, it can be a member of a larger set. */
export type CharClass = Conditional<string> & { readonly [charClass]: true };

const classOf = (set: CharSet): CharClass =>
  graded(captured({ kind: "text" }, { kind: "set", set }), grades.conditional);

function setOf(member: string | CharClass): CharSet {
  if (typeof member === "string") return charsOf(wellFormed(member));
  const node = nodeOf(member);
  if (node.kind === "capture" && node.item.kind === "set" && !node.item.lexer) return node.item.set;
  throw new TypeError("expected a string of characters, or a set from anyOf, noneOf, range or unicode");
}

function wellFormed(text: string): string {
  if (typeof text === "string" && text.isWellFormed()) return text;
  throw new TypeError(`expected well-formed text, got ${JSON.stringify(text)}`);
}

function pointOf(character: string): number {
  if ([...wellFormed(character)].length === 1) return character.codePointAt(0) as number;
  throw new TypeError(`expected one character, got ${JSON.stringify(character)}`);
}

/** Any one character. */
export const anyChar: CharClass = classOf(invert([]));

/** One character from any of the strings or sets. @example anyOf("_", range("a", "z")) */
export const anyOf = (...members: (string | CharClass)[]): CharClass => classOf(union(members.map(setOf)));

/** One character from none of the strings or sets. @example noneOf('"\\') */
export const noneOf = (...members: (string | CharClass)[]): CharClass => classOf(invert(union(members.map(setOf))));

/** One character from `first` to `last`. @example range("0", "9") */
export function range(first: string, last: string): CharClass {
  if (pointOf(first) > pointOf(last)) throw new TypeError(`the range from "${first}" to "${last}" runs backwards`);
  return classOf(span(pointOf(first), pointOf(last)));
}

/** One character with a Unicode property, named as in `\p{…}`. @example unicode("Script=Greek") */
export function unicode(property: string): CharClass {
  const set = propertySet(property);
  if (!set) throw new TypeError(`${JSON.stringify(property)} is not a Unicode property`);
  return classOf(set);
}

/** This character. @example char("(") */
export function char<S extends string>(character: S): Conditional<S> {
  return graded(
    constantOf(character, { kind: "set", set: span(pointOf(character), pointOf(character)) }),
    grades.conditional,
  );
}

// A plain `string`, or a union with "", may be empty, and then nothing is consumed.
type Literal<S extends string> = "" extends S ? Parser<"possibly", "possibly", S> : Conditional<S>;

/** This text, whole or not at all. @example string("while") */
export function string<S extends string>(text: S): Literal<S> {
  if (text === "") return graded(constantOf(text), grades.pure);
  return graded(constantOf(text, { kind: "literal", text, bytes: encode(wellFormed(text)) }), grades.conditional);
}

/** `string` for a text that the types cannot see: it must not be empty, so it always consumes. */
export function string1<S extends string>(text: S): Conditional<S> {
  if (text === "") throw new TypeError("string1 needs a text that is not empty");
  return graded(string(text).node, grades.conditional);
}

/** The longest run of these characters, possibly empty. @example takeWhile(" \t") */
export function takeWhile(members: string | CharClass): Flexible<string> {
  return graded(captured({ kind: "text" }, loopOf({ kind: "set", set: setOf(members) })), grades.flexible);
}

/** The longest run of these characters, at least one. @example takeWhile1(range("0", "9")) */
export function takeWhile1(members: string | CharClass): Conditional<string> {
  const one: Node = { kind: "set", set: setOf(members) };
  const item = sequenceOf(one, loopOf(one));
  const run: Node = { kind: "repeat", item, repeated: one, separator: undefined, min: 1, max: Infinity };
  return graded(captured({ kind: "text" }, run), grades.conditional);
}
