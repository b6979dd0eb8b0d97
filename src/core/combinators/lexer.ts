import { span } from "../grammar/char-set.ts";
import { grades } from "../grammar/grade.ts";
import type { Necessity } from "../grammar/necessity.ts";
import { captured, choiceOf, type Lexer, loopOf, muted, type Node, sequenceOf } from "../grammar/node.ts";
import { type Conditional, graded, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";
import { isLeaf, type TokenShape } from "../grammar/shape.ts";
import { position } from "./basic.ts";
import { finished, spokenName, whiteSpace } from "./labels.ts";
import { requireConsuming } from "./repetition.ts";

/** The engines see a token as a one-byte character. The last such symbol stands for text that is no token. */
const MAX_KINDS = 127;

/**
 * Parsers of tokens, one for each kind, to combine like any others. The first kind that matches wins,
 * `space` may stand around every token, and errors name a token by its label, its fixed text or its key.
 *
 * @example
 * const tokens = lexer({ number: map(takeWhile1(digit), Number), plus: char("+") });
 * parse(sepBy1(tokens.number, tokens.plus), "1 + 2");
 */
export function lexer<Kinds extends Record<string, Parser<Necessity, "always">>>(
  kinds: Kinds,
  space: Parser<"never"> = whiteSpace,
): { readonly [Name in keyof Kinds]: Conditional<ValueOf<Kinds[Name]>> } {
  const tokens = Object.entries(kinds).map(([name, parser]) => {
    requireConsuming("a lexer", parser);
    if (/^\d+$/.test(name)) throw new TypeError(`the token name ${name} is a number, and JavaScript reorders those`);
    return { name: spokenName(parser.node) ?? name, node: parser.node };
  });
  if (tokens.length > MAX_KINDS) throw new TypeError(`a lexer may have at most ${MAX_KINDS} kinds of token`);
  if (space.grade.errors !== "never") throw new TypeError("a lexer's space must never fail: make it optional");

  const skip = muted(nodeOf(finished(space)));
  const token = choiceOf(...tokens.map(({ node }, symbol) => asToken(node, symbol)));
  const source: Lexer = { node: sequenceOf(skip, loopOf(sequenceOf(token, skip))), skip, tokens };
  const parserOf = (symbol: number): Parser =>
    graded(
      captured({ kind: "payload" }, { kind: "set", set: span(symbol, symbol), lexer: source }),
      grades.conditional,
    );
  return Object.fromEntries(Object.keys(kinds).map((name, symbol) => [name, parserOf(symbol)])) as never;
}

/** Most tokens take one entry on the tape, not three. Dense programs have a token for each byte. */
function asToken(node: Node, symbol: number): Node {
  const wrappers = new Set([node]);
  for (const each of wrappers)
    if (each.kind === "rule" || each.kind === "label" || each.kind === "finished") wrappers.add(each.item ?? each);
  const inner = [...wrappers].at(-1);
  const leaf = inner?.kind === "capture" && isLeaf(inner.shape) ? inner.shape : undefined;
  const shape: TokenShape = { ...(leaf ?? { kind: "token" }), symbol };
  return captured(shape, leaf ? node : sequenceOf(node, position.node));
}
