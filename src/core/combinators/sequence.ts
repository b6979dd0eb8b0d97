import { andThen, type Grade, grades, type Then } from "../grammar/grade.ts";
import { captured, muted, type Node, sequenceOf } from "../grammar/node.ts";
import { type Graded, graded, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";

/** An array of unknown length may be empty, so only a tuple has a sharp grade. */
export type InTurn<Ps, SoFar extends Grade = typeof grades.pure> = Ps extends readonly []
  ? SoFar
  : Ps extends readonly [infer First extends Parser, ...infer Rest]
    ? InTurn<Rest, Then<SoFar, First["grade"]>>
    : Then<SoFar, typeof grades.fallible>;

export const inTurn = (parsers: readonly Parser[]): Grade =>
  parsers.map((parser) => parser.grade).reduce(andThen, grades.pure);

type Values<Ps extends readonly Parser[]> = { -readonly [I in keyof Ps]: ValueOf<Ps[I]> };

/** Each parser in turn, giving all their values. @example seq(key, char("="), value) */
export function seq<Ps extends readonly Parser[]>(...parsers: Ps): Graded<InTurn<Ps>, Values<Ps>> {
  return graded(captured({ kind: "list" }, { kind: "seq", items: parsers.map(nodeOf) }), inTurn(parsers));
}

/** Both in turn, giving the second's value. @example preceded(char("#"), name) */
export function preceded<B extends Parser, P extends Parser>(before: B, parser: P): Graded<InTurn<[B, P]>, ValueOf<P>> {
  return graded(sequenceOf(muted(nodeOf(before)), nodeOf(parser)), inTurn([before, parser]));
}

/** Both in turn, giving the first's value. @example terminated(statement, char(";")) */
export function terminated<P extends Parser, A extends Parser>(
  parser: P,
  after: A,
): Graded<InTurn<[P, A]>, ValueOf<P>> {
  return graded(sequenceOf(nodeOf(parser), muted(nodeOf(after))), inTurn([parser, after]));
}

/**
 * `parser` inside brackets: one level of depth, and errors inside say where `open` was.
 *
 * @example between(char("("), many(item), char(")"))
 */
export function between<O extends Parser, P extends Parser, C extends Parser>(
  open: O,
  parser: P,
  close: C,
): Graded<InTurn<[O, P, C]>, ValueOf<P>> {
  return graded(nest(open, terminated(parser, close), { deep: true, bracket: true }), inTurn([open, parser, close]));
}

/** `between` for quotes and comments, which do not count as depth. */
export function quoted<O extends Parser, P extends Parser, C extends Parser>(
  open: O,
  parser: P,
  close: C,
): Graded<InTurn<[O, P, C]>, ValueOf<P>> {
  return graded(nest(open, terminated(parser, close), { deep: false, bracket: true }), inTurn([open, parser, close]));
}

/**
 * `preceded` for a prefix that opens a level of depth which nothing closes, so that `maxDepth` limits `---…1` too.
 *
 * @example nested(char("-"), operand)
 */
export function nested<O extends Parser, P extends Parser>(open: O, parser: P): Graded<InTurn<[O, P]>, ValueOf<P>> {
  return graded(nest(open, parser, { deep: true, bracket: false }), inTurn([open, parser]));
}

function nest(open: Parser, inside: Parser, marks: { deep: boolean; bracket: boolean }): Node {
  return { kind: "nest", open: muted(nodeOf(open)), item: nodeOf(inside), ...marks };
}
