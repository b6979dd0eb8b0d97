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
  position,
  preceded,
  record,
  rule,
  rules,
  seq,
  takeWhile,
  text,
} from "../../../core/index.ts";
import { digits } from "../numbers.ts";

/** `Extra` is what every node has besides. */
export type Expression<Extra = unknown> = Extra &
  (
    | { type: "number"; text: string }
    | { type: "unary"; op: "+" | "-"; operand: Expression<Extra> }
    | { type: "binary"; op: "+" | "-" | "*" | "/" | "^"; left: Expression<Extra>; right: Expression<Extra> }
  );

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

function expressionWith<Extra>(extra: object): Conditional<Expression<Extra>> {
  // An operator promises an operand. Committing to it is what keeps `2^3^4` deterministic.
  const chain = (first: Conditional<unknown>, operator: Conditional<string>, next = first): Conditional<unknown> =>
    fold(first, "left", { type: "binary", ...extra, op: label("an operator", operator), right: commit(next) });

  const { sum } = rules<Record<"sum" | "product" | "signed" | "power" | "primary", unknown>>({
    sum: (r) => chain(r.product, sign),
    product: (r) => chain(r.signed, timesOrOver),
    signed: (r) => choice(record({ type: "unary", ...extra, op: hidden(sign), operand: commit(r.signed) }), r.power),
    power: (r) => chain(r.primary, token(char("^")), r.signed),
    primary: (r) =>
      token(choice(record({ type: "number", ...extra, text: number }), between(token(char("(")), r.sum, char(")")))),
  });
  return preceded(hidden(space), sum) as Conditional<Expression<Extra>>;
}

export const tree = expressionWith({});

/** The tree with the offset of each literal and operator, for errors in evaluating it. */
export const locatedTree = expressionWith<{ at: number }>({ at: position });
