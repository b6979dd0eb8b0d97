import {
  anyOf,
  between,
  type Conditional,
  char,
  choice,
  commit,
  constant,
  fold,
  hidden,
  label,
  lexeme,
  optional,
  preceded,
  record,
  rule,
  rules,
  seq,
  takeWhile,
  text,
} from "../../../core/index.ts";
import { digits } from "../numbers.ts";

export type Expression =
  | { type: "number"; text: string }
  | { type: "unary"; op: "+" | "-"; operand: Expression }
  | { type: "binary"; op: "+" | "-" | "*" | "/" | "^"; left: Expression; right: Expression };

const space = rule("space", takeWhile(" \t\r\n\f\v\u00a0\u2007\u2009\u202f"));
const token = <T>(parser: Conditional<T>): Conditional<T> => lexeme(parser, space);

const fraction = seq(char("."), digits);
const exponent = seq(anyOf("eE"), hidden(optional(anyOf("+-−"))), digits);
const number = rule(
  "number",
  label("a number", text(seq(choice(seq(digits, optional(fraction)), fraction), optional(exponent)))),
);

const sign = token(choice(char("+"), constant(anyOf("-−"), "-")));
const timesOrOver = token(choice(constant(anyOf("*×"), "*"), constant(anyOf("/÷"), "/")));

// An operator promises an operand. Committing to it is what keeps `2^3^4` deterministic.
const chain = (
  first: Conditional<Expression>,
  operator: Conditional<"+" | "-" | "*" | "/" | "^">,
  next = first,
): Conditional<Expression> =>
  fold(first, "left", { type: "binary", op: label("an operator", operator), right: commit(next) });

const { sum } = rules<Record<"sum" | "product" | "signed" | "power" | "primary", Expression>>({
  sum: (r) => chain(r.product, sign),
  product: (r) => chain(r.signed, timesOrOver),
  signed: (r) => choice(record({ type: "unary", op: hidden(sign), operand: commit(r.signed) }), r.power),
  power: (r) => chain(r.primary, token(char("^")), r.signed),
  primary: (r) => token(choice(record({ type: "number", text: number }), between(token(char("(")), r.sum, char(")")))),
});

export const tree: Conditional<Expression> = preceded(hidden(space), sum);
