import { grades } from "../grammar/grade.ts";
import { GrammarError } from "../grammar/grammar-error.ts";
import type { Necessity } from "../grammar/necessity.ts";
import type { RuleNode } from "../grammar/node.ts";
import { type Conditional, graded, type Like, nodeOf, type Parser } from "../grammar/parser.ts";

type Body<T> = Parser<Necessity, "always", T>;
type Rules<Values> = { readonly [Name in keyof Values]: Conditional<Values[Name]> };

/** Names a parser, for `show` and for the verifier's messages. @example rule("digit", range("0", "9")) */
export function rule<P extends Parser>(name: string, parser: P): Like<P> {
  return graded({ kind: "rule", name, item: nodeOf(parser) }, parser.grade);
}

/**
 * A parser that refers to itself. Its body must always consume, and must do so before it recurs.
 *
 * @example fix((group) => between(char("("), many(group), char(")")))
 */
export function fix<T = unknown>(body: (self: Conditional<T>) => Body<T>): Conditional<T> {
  const node: RuleNode = { kind: "rule", name: undefined, item: undefined };
  const self: Conditional<T> = graded(node, grades.conditional);
  define(node, body(self));
  return self;
}

/**
 * Named rules that refer to each other. Each must always consume.
 *
 * @example
 * const { list } = rules<{ item: unknown; list: unknown[] }>({
 *   item: (r) => choice(atom, r.list),
 *   list: (r) => between(char("("), many(r.item), char(")")),
 * });
 */
export function rules<Values>(
  bodies: { [Name in keyof Values]: (rules: Rules<Values>) => Body<Values[Name]> },
): Rules<Values> {
  const nodes = Object.keys(bodies).map((name): RuleNode => ({ kind: "rule", name, item: undefined }));
  const all = Object.fromEntries(nodes.map((node) => [node.name, graded(node, grades.conditional)])) as Rules<Values>;
  for (const node of nodes) define(node, bodies[node.name as keyof Values](all));
  return all;
}

function define(node: RuleNode, body: Parser): void {
  node.item = nodeOf(body);
  if (body.grade.consumes === "always") return;
  const what = node.name === undefined ? "the body of fix" : `the rule ${node.name}`;
  throw new GrammarError("wrong_grade", `${what} must always consume input; make it optional where it is used`, [node]);
}
