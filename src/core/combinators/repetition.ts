import { repeatOf } from "../grammar/bounds.ts";
import { andThen, type Grade, grades, type Perhaps, perhaps, type Then } from "../grammar/grade.ts";
import { GrammarError } from "../grammar/grammar-error.ts";
import type { Join, Widen } from "../grammar/necessity.ts";
import { captured, constantOf, loopOf, muted, type Node, notAt, sequenceOf } from "../grammar/node.ts";
import { type Flexible, type Graded, graded, type Like, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";
import { inTurn, terminated } from "./sequence.ts";

/** Makes a loop that could run forever a compile error, with this text in its message. */
export type Consuming<Consumes> =
  Widen<Consumes> extends "always" ? unknown : "this loop could run forever: what it repeats must always consume input";

type Looped<P extends Parser> = P & Consuming<P["grade"]["consumes"]>;
export type LoopedWith<P extends Parser, Q extends Parser> = Q &
  Consuming<Join<P["grade"]["consumes"], Q["grade"]["consumes"]>>;

/** The same check for JavaScript callers. */
export function requireConsuming(combinator: string, ...repeated: Parser[]): void {
  const nodes = repeated.map(nodeOf);
  if (inTurn(repeated).consumes === "always") return;
  throw new GrammarError(
    "empty_loop",
    `${combinator} could run forever: what it repeats must always consume input`,
    nodes,
  );
}

function requireCount(times: number, least: number): void {
  if (!Number.isSafeInteger(times) || times < least)
    throw new TypeError(`expected a whole number of at least ${least}, got ${times}`);
}

const listOf = (item: Node): Node => captured({ kind: "list" }, item);

/** Zero or more. @example many(range("a", "z")) */
export function many<P extends Parser>(item: Looped<P>): Flexible<ValueOf<P>[]> {
  requireConsuming("many", item);
  return graded(listOf(loopOf(item.node)), grades.flexible);
}

/** One or more. @example many1(digit) */
export function many1<P extends Parser>(item: Looped<P>): Like<P, [ValueOf<P>, ...ValueOf<P>[]]> {
  requireConsuming("many1", item);
  return graded(listOf(repeatOf(item.node, 1, Infinity)), item.grade);
}

/** Zero or more, keeping no values. @example skipMany(comment) */
export function skipMany<P extends Parser>(item: Looped<P>): Flexible<null> {
  requireConsuming("skipMany", item);
  return graded(constantOf(null, loopOf(item.node)), grades.flexible);
}

/** Items until `end` matches, and then `end`. @example manyTill(anyChar, string("-->")) */
export function manyTill<P extends Parser, E extends Parser>(
  item: Looped<P>,
  end: E,
): Graded<Then<typeof grades.flexible, E["grade"]>, ValueOf<P>[]> {
  requireConsuming("manyTill", item);
  const items = loopOf(sequenceOf(notAt(nodeOf(end)), item.node));
  return graded(listOf(sequenceOf(items, muted(end.node))), andThen(grades.flexible, end.grade));
}

// A plain `number` may be 0.
type Counted<N extends number, G extends Grade> = 0 extends N ? Perhaps<G> : G;

/** Exactly `times`, which may be 0. @example count(4, hexDigit) */
export function count<N extends number, P extends Parser>(
  times: N,
  item: P,
): Graded<Counted<N, P["grade"]>, ValueOf<P>[]> {
  requireCount(times, 0);
  return graded(listOf(repeatOf(nodeOf(item), times, times)), times === 0 ? perhaps(item.grade) : item.grade);
}

/** Exactly `times`, which must be at least 1, so the grade is the item's. @example count1(width, cell) */
export function count1<P extends Parser>(times: number, item: P): Like<P, [ValueOf<P>, ...ValueOf<P>[]]> {
  requireCount(times, 1);
  return graded(count(times, item).node, item.grade);
}

/** Zero or more, with separators between. The two need only consume together. @example sepBy(cell, char(",")) */
export function sepBy<P extends Parser, S extends Parser>(
  item: P,
  separator: LoopedWith<P, S>,
): Flexible<ValueOf<P>[]> {
  requireConsuming("sepBy", item, separator);
  return graded(listOf(repeatOf(item.node, 0, Infinity, separator.node)), grades.flexible);
}

export type OneOrMore<P extends Parser> = Then<P["grade"], typeof grades.flexible>;

/** One or more, with separators between. @example sepBy1(name, char(".")) */
export function sepBy1<P extends Parser, S extends Parser>(
  item: P,
  separator: LoopedWith<P, S>,
): Graded<OneOrMore<P>, [ValueOf<P>, ...ValueOf<P>[]]> {
  requireConsuming("sepBy1", item, separator);
  return graded(listOf(repeatOf(item.node, 1, Infinity, separator.node)), andThen(item.grade, grades.flexible));
}

/** Exactly `times`, with separators between. @example sepByN(4, octet, char(".")) */
export function sepByN<N extends number, P extends Parser, S extends Parser>(
  times: N,
  item: P,
  separator: S,
): Graded<Counted<N, Then<P["grade"], Perhaps<S["grade"]>>>, ValueOf<P>[]> {
  requireCount(times, 0);
  const node = repeatOf(nodeOf(item), times, times, nodeOf(separator));
  const some = andThen(item.grade, perhaps(separator.grade));
  return graded(listOf(node), times === 0 ? perhaps(some) : some);
}

/** Zero or more, each with a terminator. @example endBy(statement, char(";")) */
export function endBy<P extends Parser, S extends Parser>(
  item: P,
  terminator: LoopedWith<P, S>,
): Flexible<ValueOf<P>[]> {
  requireConsuming("endBy", item, terminator);
  return graded(listOf(loopOf(terminated(item, terminator).node)), grades.flexible);
}
