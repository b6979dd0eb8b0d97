import {
  anyOf,
  type Conditional,
  char,
  label,
  lexer,
  lookahead,
  notFollowedBy,
  opaque,
  quote,
  range,
  rule,
  seq,
  string,
  string1,
  takeWhile,
  takeWhile1,
  terminated,
  text,
} from "../../../core/index.ts";
import { digit } from "../numbers.ts";

const letter = anyOf(range("a", "z"), range("A", "Z"));
const letterOrDigit = anyOf(letter, digit);

const keyword = (word: string): Conditional<string> =>
  opaque(quote(word), rule(word, terminated(string1(word), notFollowedBy(letterOrDigit))));

export const tokens = lexer({
  if: keyword("if"),
  thenWord: keyword("then"),
  else: keyword("else"),
  while: keyword("while"),
  do: keyword("do"),
  done: keyword("done"),
  skip: keyword("skip"),
  true: keyword("true"),
  false: keyword("false"),
  name: label("a name", rule("name", text(seq(letter, takeWhile(letterOrDigit))))),
  digits: label("a number", rule("digits", takeWhile1(digit))),
  // Only the grammar can tell whether this is the sign of a number, as in `x := -1`, or a minus, as in `x-1`.
  sign: opaque('"-"', terminated(char("-"), lookahead(digit))),
  minus: char("-"),
  plus: char("+"),
  times: char("*"),
  equals: char("="),
  atMost: string("<="),
  not: char("!"),
  and: string("&&"),
  or: string("||"),
  assign: string(":="),
  semicolon: char(";"),
  open: char("("),
  close: char(")"),
});
