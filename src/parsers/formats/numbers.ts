import {
  anyOf,
  char,
  choice,
  label,
  optional,
  type Parser,
  range,
  rule,
  seq,
  takeWhile,
  takeWhile1,
} from "../../core/index.ts";

export const digit = range("0", "9");
export const digits = label("a digit", takeWhile1(digit));

const integer = label("a digit", choice(char("0"), seq(range("1", "9"), takeWhile(digit))));

const numberWith = (exponent: Parser<"possibly", "always">): Parser<"possibly", "always"> =>
  rule(
    "number",
    seq(
      optional(char("-")),
      integer,
      optional(seq(char("."), digits)),
      optional(seq(anyOf("eE"), optional(anyOf("+-")), exponent)),
    ),
  );

export const jsonNumber = numberWith(digits);

/** What counts as a number where it has to be told from a word. `7E412093` is likelier a code than a quantity. */
export const plausibleNumber = numberWith(seq(digit, optional(seq(digit, optional(digit)))));
