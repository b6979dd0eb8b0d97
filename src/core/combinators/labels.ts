import { quote } from "../diagnostics/names.ts";
import { sizeOf } from "../grammar/char-set.ts";
import type { Then } from "../grammar/grade.ts";
import type { Node } from "../grammar/node.ts";
import { type Flexible, type Graded, graded, type Like, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";
import { takeWhile } from "./characters.ts";
import { rule } from "./recursion.ts";
import { terminated } from "./sequence.ts";

/** Says "expected `name`" where `parser` cannot begin. Errors further in stay. @example label("a digit", digit) */
export function label<P extends Parser>(name: string, parser: P): Like<P> {
  return graded({ kind: "label", item: nodeOf(parser), name, opaque: false }, parser.grade);
}

/** Reports nothing from inside `parser`: only `name`, if given, at its start. */
export function opaque<P extends Parser>(name: string | undefined, parser: P): Like<P> {
  return graded({ kind: "label", item: nodeOf(parser), name, opaque: true }, parser.grade);
}

/** Never suggested in an error. */
export const hidden = <P extends Parser>(parser: P): Like<P> => opaque(undefined, parser);

/** Once `parser` has matched, errors do not suggest ways to lengthen it. */
export function finished<P extends Parser>(parser: P): Like<P> {
  return graded({ kind: "finished", item: nodeOf(parser) }, parser.grade);
}

export const whiteSpace: Flexible<string> = rule("space", takeWhile(" \t\r\n"));

/**
 * A token and the white space after it. Errors suggest neither more space nor a longer token.
 *
 * @example lexeme(takeWhile1(digit))
 */
export function lexeme<P extends Parser, S extends Parser = Flexible<string>>(
  token: P,
  space?: S,
): Graded<Then<P["grade"], S["grade"]>, ValueOf<P>> {
  const { node, grade } = finished(terminated(token, space ?? whiteSpace));
  return graded(node, grade);
}

/** What an error calls a node that has a label or a fixed text. */
export function spokenName(node: Node): string | undefined {
  if (node.kind === "label") return node.name;
  const item = node.kind === "capture" ? node.item : node;
  if (item.kind === "literal") return quote(item.text);
  return item.kind === "set" && sizeOf(item.set) === 1 ? quote(String.fromCodePoint(item.set[0])) : undefined;
}
