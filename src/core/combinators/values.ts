import { andThen, type Grade, grades } from "../grammar/grade.ts";
import type { Necessity, Widen } from "../grammar/necessity.ts";
import { captured, childrenOf, computed, constantOf, filled, foldOf, type Node, sequenceOf } from "../grammar/node.ts";
import { type Graded, graded, type Like, nodeOf, Parser, type ValueOf } from "../grammar/parser.ts";
import type { Shape } from "../grammar/shape.ts";
import type { Field } from "../grammar/template.ts";
import type { Numeral } from "../output/numeral.ts";
import { assign } from "../output/objects.ts";
import { choice } from "./choice.ts";
import { type Endless, type OneOrMore, requireConsuming } from "./repetition.ts";
import { type InTurn, inTurn, preceded } from "./sequence.ts";

// Values that are described rather than computed can be written as JSON without ever being built.

type Giving<T> = Parser<Necessity, Necessity, T>;

const described = <R extends Parser>(shape: Shape, parser: Parser): R =>
  graded(captured(shape, nodeOf(parser)), parser.grade);

/** The text that `parser` matched. @example text(seq(letter, many(letterOrDigit))) */
export const text = <P extends Parser>(parser: P): Like<P, string> => described({ kind: "text" }, parser);

/** The text that `parser` matched, as a number that keeps its digits. @example numeral(takeWhile1(digit)) */
export const numeral = <P extends Parser>(parser: P): Like<P, Numeral> => described({ kind: "numeral" }, parser);

/** The text that `parser` matched, which must be JSON: it is written out untouched. */
export const verbatim = <P extends Parser>(parser: P): Like<P, string> => described({ kind: "verbatim" }, parser);

/** `text` that is written without being looked at again, so it must have no quote, backslash or control character. */
export const plainText = <P extends Parser>(parser: P): Like<P, string> => described({ kind: "plain" }, parser);

/** The UTF-16 code unit that `parser`'s four hexadecimal digits stand for. */
export const codeUnit = <P extends Parser>(parser: P): Like<P, string> => described({ kind: "codeUnit" }, parser);

/** Gives `value` where `parser` matches. @example constant(string("yes"), true) */
export const constant = <P extends Parser, const T>(parser: P, value: T): Like<P, T> =>
  graded(constantOf(value, nodeOf(parser)), parser.grade);

/** Joins a list of strings. @example concat(many(choice(plainText, escape))) */
export function concat<P extends Giving<readonly string[]>>(pieces: P): Like<P, string> {
  const items = itemsOf(pieces);
  const node = items
    ? captured({ kind: "concat" }, items)
    : filled({ kind: "join", of: { kind: "capture", index: 0 } }, pieces.node);
  return graded(node, pieces.grade);
}

type Pair = readonly [string, unknown];

/** An object of keys and values from the input. @example entries(key, value, (pair) => sepBy(pair, comma)) */
export function entries<K extends Giving<string>, V extends Parser, P extends Parser>(
  key: K,
  value: V,
  repeat: (
    pair: Graded<InTurn<[K, V]>, [ValueOf<K>, ValueOf<V>]>,
  ) => P & Giving<readonly (readonly [string, ValueOf<V>])[]>,
): Like<P, Record<string, ValueOf<V>>> {
  // Where the pairs are only listed, each can stay two captures, and is never made.
  const unmade = sequenceOf(nodeOf(key), nodeOf(value));
  const listed = repeat(graded(unmade, inTurn([key, value])));
  const items = itemsOf(listed);
  if (items && capturesOnly(unmade, items)) return graded(captured({ kind: "entries" }, items), listed.grade);

  const pairs = repeat(graded(captured({ kind: "list" }, unmade), inTurn([key, value])));
  return graded(
    computed(nodeOf(pairs), (list) => objectOf(list as Pair[])),
    pairs.grade,
  );
}

function objectOf(pairs: readonly Pair[]): object {
  const object = {};
  for (const [key, value] of pairs) assign(object, key, value);
  return object;
}

/** Whether all the captures of `items` are those of `wanted`. */
function capturesOnly(wanted: Node, items: Node): boolean {
  const seen = new Set([items]);
  for (const node of seen) {
    if (node === wanted || node.kind === "mute") continue;
    // A rule that is still being defined could capture anything.
    if (node.kind === "capture" || node.kind === "bind" || (node.kind === "rule" && !node.item)) return false;
    for (const child of childrenOf(node)) seen.add(child);
  }
  return true;
}

/** What makes the items, if the list comes straight from `seq`, `many` or the like. */
function itemsOf(list: Parser): Node | undefined {
  const node = nodeOf(list);
  return node.kind === "capture" && node.shape.kind === "list" ? node.item : undefined;
}

type Fields = Readonly<Record<string, unknown>>;
type Filled<F> = { -readonly [K in keyof F]: FieldValue<F[K]> };
type FieldValue<V> = V extends Parser ? ValueOf<V> : V;
type PartOf<V, Part extends keyof Grade> = V extends Parser ? V["grade"][Part] : "never";
type Parts<F, Part extends keyof Grade> = { [K in keyof F]-?: Widen<PartOf<F[K], Part>> }[keyof F];
type FieldsPart<F, Part extends keyof Grade> = string extends keyof F
  ? "possibly"
  : "always" extends Parts<F, Part>
    ? "always"
    : Widen<Parts<F, Part>>;

/**
 * An object. The fields that are parsers run in the order written; the others are fixed values.
 *
 * @example record({ type: "assign", name, value: preceded(equals, expression) })
 */
export function record<const F extends Fields>(
  fields: F,
): Parser<FieldsPart<F, "errors">, FieldsPart<F, "consumes">, Filled<F>> {
  const { layout, parsers } = split(fields);
  return graded(
    filled({ kind: "object", fields: layout }, { kind: "seq", items: parsers.map(nodeOf) }),
    inTurn(parsers),
  );
}

export type Folded<First, Key extends string, F> =
  First | { [K in Key | keyof F]: K extends keyof F ? FieldValue<F[K]> : Folded<First, Key, F> };

/**
 * A tree that leans left: `first`, then any number of records, each holding the tree so far under `key`.
 *
 * @example fold(term, "left", { type: "binary", op: plusOrMinus, right: term })
 */
export function fold<P extends Parser, Key extends string, const F extends Fields>(
  first: P,
  key: Key,
  fields: F & (FieldsPart<F, "consumes"> extends "always" ? unknown : Endless),
): Graded<OneOrMore<P>, Folded<ValueOf<P>, Key, F>> {
  const { layout, parsers } = split(fields);
  requireConsuming("fold", ...parsers);
  if (Object.hasOwn(fields, key)) throw new TypeError(`fold has the field ${key} twice`);
  const firstParsed = layout.findIndex(({ value }) => value.kind === "capture");
  const template = {
    kind: "object",
    fields: layout.toSpliced(firstParsed, 0, { key, value: { kind: "previous" } }),
  } as const;
  const node = foldOf(nodeOf(first), [{ template, item: { kind: "seq", items: parsers.map(nodeOf) } }]);
  return graded(node, andThen(first.grade, grades.flexible));
}

function split(fields: Fields): { layout: Field[]; parsers: Parser[] } {
  const parsers: Parser[] = [];
  const layout = Object.entries(fields).map(([key, value]): Field => {
    if (/^\d+$/.test(key)) throw new TypeError(`the field name ${key} is a number, and JavaScript reorders those`);
    return {
      key,
      value: value instanceof Parser ? { kind: "capture", index: parsers.push(value) - 1 } : { kind: "fixed", value },
    };
  });
  return { layout, parsers };
}

/**
 * Matches `head` once, and lets what follows decide what it is: the text that a case captures begins
 * with the head. This tells `12` from `12V` without going back.
 */
export function classify<H extends Parser, Ps extends readonly Parser[]>(
  head: H,
  ...cases: Ps
): Graded<InTurn<[H, ReturnType<typeof choice<Ps>>]>, ValueOf<Ps[number]>> {
  const { node, grade } = preceded(head, choice(...cases));
  return graded({ kind: "widen", item: node }, grade);
}
