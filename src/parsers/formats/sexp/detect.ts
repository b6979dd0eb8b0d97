import {
  anyChar,
  anyOf,
  char,
  choice,
  eof,
  lookahead,
  matcher,
  noneOf,
  notFollowedBy,
  optional,
  type Parser,
  rules,
  seq,
  skipMany,
  string,
  takeWhile,
  takeWhile1,
} from "../../../core/index.ts";
import { SPACE } from "./grammar.ts";

/** Comments of any dialect may come first. A block comment may be cut short, so that it never has to be read again. */
const { comment } = rules<{ comment: unknown }>({
  comment: (r) =>
    seq(string("(;"), skipMany(choice(r.comment, seq(notFollowedBy(string(";)")), anyChar))), optional(string(";)"))),
});
const lineComment = seq(char(";"), takeWhile(noneOf("\r\n")));
const gap = skipMany(choice(takeWhile1(SPACE), lineComment, comment));
const opening = seq(gap, char("("), gap);

const word = (name: string): Parser => seq(string(name), lookahead(choice(anyOf(SPACE, '()";'), eof)));

const isWat = matcher(seq(opening, choice(word("module"), word("component"))));
const isSmtlib = matcher(
  seq(opening, choice(word("set-logic"), word("set-info"), word("set-option"), string("declare-"))),
);

/** Bytes in which the first form must begin. */
const PREFIX = 2 ** 18;

export function detectDialect(text: Uint8Array): "plain" | "smtlib" | "wat" {
  const prefix = text.subarray(0, PREFIX);
  return isWat(prefix)(0) >= 0 ? "wat" : isSmtlib(prefix)(0) >= 0 ? "smtlib" : "plain";
}
