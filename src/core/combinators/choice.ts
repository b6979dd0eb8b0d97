import { type CommittedOr, committedOr, type Grade, grades, type Or, orElse } from "../grammar/grade.ts";
import { type Graded, graded, type Like, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";
import { pure } from "./basic.ts";

export type FirstOf<Ps> = Ps extends readonly [infer First extends Parser, ...infer Rest]
  ? OrFirstOf<First["grade"], Rest>
  : Ps extends readonly []
    ? typeof grades.empty
    : typeof grades.fallible;

type OrFirstOf<SoFar extends Grade, Ps> = Ps extends readonly []
  ? SoFar
  : Ps extends readonly [infer First extends Parser, ...infer Rest]
    ? OrFirstOf<Or<SoFar, First["grade"]>, Rest>
    : Or<SoFar, typeof grades.fallible>;

/**
 * The first alternative that succeeds. Each starts from the same place, however far the one before got.
 *
 * @example choice(string("<="), string("<"))
 */
export function choice<Ps extends readonly Parser[]>(...alternatives: Ps): Graded<FirstOf<Ps>, ValueOf<Ps[number]>> {
  return graded(
    { kind: "choice", items: alternatives.map(nodeOf), committed: false },
    alternatives.length === 0 ? grades.empty : alternatives.map((parser) => parser.grade).reduce(orElse),
  );
}

/** `choice` over a list that is not empty, keeping the grade its members share. @example oneOf(keywords) */
export function oneOf<P extends Parser>(alternatives: readonly P[]): Like<P> {
  if (typeof alternatives === "string") throw new TypeError("oneOf takes parsers; for characters, use anyOf");
  if (alternatives.length === 0) throw new TypeError("oneOf needs at least one alternative");
  const grade = alternatives.map((parser) => parser.grade).reduce(orElse);
  return graded({ kind: "choice", items: alternatives.map(nodeOf), committed: false }, grade);
}

/**
 * Parsec's choice: `second` is tried only if `first` failed without consuming.
 *
 * @example committedChoice(seq(char("a"), char("b")), char("a")) // refuses "a"
 */
export function committedChoice<P extends Parser, Q extends Parser>(
  first: P,
  second: Q,
): Graded<CommittedOr<P["grade"], Q["grade"]>, ValueOf<P> | ValueOf<Q>> {
  const items = [nodeOf(first), nodeOf(second)];
  return graded({ kind: "choice", items, committed: true }, committedOr(first.grade, second.grade));
}

/** If `parser` fails, the whole parse ends there. @example preceded(string("if"), commit(condition)) */
export function commit<P extends Parser>(parser: P): Like<P> {
  return graded({ kind: "commit", item: nodeOf(parser) }, parser.grade);
}

/** `parser`, or else `null`. @example optional(char("-")) */
export function optional<P extends Parser>(parser: P): Graded<Or<P["grade"], typeof grades.pure>, ValueOf<P> | null> {
  return graded(choice(parser, pure(null)).node, orElse(parser.grade, grades.pure));
}
