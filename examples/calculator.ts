import {
  between,
  chainl1,
  char,
  choice,
  constant,
  label,
  lexeme,
  map,
  nested,
  optional,
  range,
  rules,
  seq,
  takeWhile1,
  text,
} from "totalparse";

const token = (character: string) => lexeme(char(character));
const operator = (sign: string, apply: (a: number, b: number) => number) => constant(token(sign), apply);

const digits = takeWhile1(range("0", "9"));
const number = label("a number", lexeme(map(text(seq(digits, optional(seq(char("."), digits)))), Number)));

const additive = choice(
  operator("+", (a, b) => a + b),
  operator("-", (a, b) => a - b),
);
const multiplicative = choice(
  operator("*", (a, b) => a * b),
  operator("/", (a, b) => a / b),
);

/** Evaluates as it reads, in floating point. */
export const { expression } = rules<{ expression: number; term: number; factor: number }>({
  expression: (r) => chainl1(r.term, additive),
  term: (r) => chainl1(r.factor, multiplicative),
  factor: (r) =>
    choice(
      number,
      between(token("("), r.expression, token(")")),
      map(nested(token("-"), r.factor), (value) => -value),
    ),
});
