import { grade } from "../grammar/grade.ts";
import { type Complement, complement, type Widen } from "../grammar/necessity.ts";
import { constantOf, notAt } from "../grammar/node.ts";
import { graded, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";

/** Matches without consuming. @example terminated(name, lookahead(char("("))) */
export function lookahead<P extends Parser>(parser: P): Parser<Widen<P["grade"]["errors"]>, "never", ValueOf<P>> {
  return graded({ kind: "look", item: nodeOf(parser), negated: false }, grade(parser.grade.errors, "never"));
}

/** Succeeds, without consuming, where `parser` fails. @example terminated(string("if"), notFollowedBy(letter)) */
export function notFollowedBy<P extends Parser>(parser: P): Parser<Complement<P["grade"]["errors"]>, "never", null> {
  // The label has no name, so a failure reports its place and nothing more.
  const node = constantOf(null, { kind: "label", item: notAt(nodeOf(parser)), name: undefined, opaque: false });
  return graded(node, grade(complement(parser.grade.errors), "never"));
}
