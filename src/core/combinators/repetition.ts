import { repeatOf } from "../grammar/bounds.ts";
import { andThen, type Grade, grades, type Perhaps, perhaps, type Then } from "../grammar/grade.ts";
import { GrammarError } from "../grammar/grammar-error.ts";
import type { Widen } from "../grammar/necessity.ts";
import { captured, choiceOf, constantOf, EMPTY, loopOf, muted, type Node, notAt, sequenceOf } from "../grammar/node.ts";
import { type Flexible, type Graded, graded, type Like, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";
import { inTurn, terminated } from "./sequence.ts";

/** What the compiler says of a loop that could run forever. */
export type Endless = "this loop could run forever: what it repeats must always consume input";

type Looped = Parser & { readonly grade: { readonly consumes: "always" | Endless } };

/** `Q`, which must consume unless `P` does. A table, for the reason given at `IfAlways`. */
export type LoopedWith<P extends Parser, Q extends Parser> = Q &
  { never: Looped; possibly: Looped; always: unknown }[Widen<P["grade"]["consumes"]>];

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

/** A mistake in a program, unless `bind` took the count from the input. */
export class BadCount extends TypeError {}

function requireCount(times: number, least: number): void {
  if (Number.isSafeInteger(times) && times >= least) return;
  const bound = times > Number.MAX_SAFE_INTEGER ? `at most ${Number.MAX_SAFE_INTEGER}` : `at least ${least}`;
  throw new BadCount(`a count must be a whole number of ${bound}, not ${times}`);
}

const listOf = (item: Node): Node => captured({ kind: "list" }, item);

/** Zero or more. @example many(range("a", "z")) */
export function many<P extends Looped>(item: P): Flexible<ValueOf<P>[]> {
  requireConsuming("many", item);
  return graded(listOf(loopOf(item.node)), grades.flexible);
}

/** One or more. @example many1(digit) */
export function many1<P extends Looped>(item: P): Like<P, [ValueOf<P>, ...ValueOf<P>[]]> {
  requireConsuming("many1", item);
  return graded(listOf(repeatOf(item.node, 1, Infinity)), item.grade);
}

/** Zero or more, keeping no values. @example skipMany(comment) */
export function skipMany<P extends Looped>(item: P): Flexible<null> {
  requireConsuming("skipMany", item);
  return graded(constantOf(null, loopOf(item.node)), grades.flexible);
}

/** Items until `end` matches, and then `end`. @example manyTill(anyChar, string("-->")) */
export function manyTill<P extends Looped, E extends Parser>(
  item: P,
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

export interface RepeatOptions<Min extends number, S extends Parser> {
  /** The default is 0. */
  min?: Min;
  /** By default there is no most. */
  max?: number;
  separator?: S;
  /** Whether a separator may also follow the last item. */
  trailing?: boolean;
}

export type AtLeast<Min extends number, P extends Parser> = [Min] extends [0]
  ? typeof grades.flexible
  : 0 extends Min
    ? typeof grades.fallible
    : Then<P["grade"], typeof grades.fallible>;

/**
 * From `min` to `max` items, as many as there are.
 *
 * @example repeat(hexDigit, { min: 1, max: 6 })
 * @example repeat(value, { separator: char(","), trailing: true })
 */
export function repeat<P extends Parser, Min extends number = 0, S extends Parser = Parser<"never", "never">>(
  item: LoopedWith<S, P>,
  options: RepeatOptions<Min, S>,
): Graded<AtLeast<Min, P>, ValueOf<P>[]> {
  const { min = 0, max = Infinity, separator, trailing = false, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`repeat has no option ${unknown}; it has min, max, separator and trailing`);
  if (trailing && !separator) throw new TypeError("trailing needs a separator");
  requireConsuming("repeat", item, ...(separator === undefined ? [] : [separator]));
  requireCount(min, 0);
  if (max !== Infinity) requireCount(max, min);

  const grade = min === 0 ? grades.flexible : andThen(item.grade, grades.fallible);
  if (!trailing || max === 0) return graded(listOf(repeatOf(item.node, min, max, separator?.node)), grade);
  // A separator alone is no list.
  const { node } = separator as S;
  const some = sequenceOf(repeatOf(item.node, Math.max(min, 1), max, node), choiceOf(muted(node), EMPTY));
  return graded(listOf(min === 0 ? choiceOf(some, EMPTY) : some), grade);
}
