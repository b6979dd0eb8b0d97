import { anyOf, between, char, choice, fix, lexeme, many1, map, range, record, takeWhile1 } from "totalparse";

export type Sexp = { atom: string } | { head: Sexp; tail: Sexp };

const atom = record({ atom: takeWhile1(anyOf(range("a", "z"), range("A", "Z"), range("0", "9"))) });

/** `(a b c)` is the pair of `a` and the pair of `b` and `c`. */
const toPairs = (items: Sexp[]): Sexp => items.reduceRight((tail, head) => ({ head, tail }));

export const sexp = fix<Sexp>((self) =>
  lexeme(choice(atom, map(between(lexeme(char("(")), many1(self), char(")")), toPairs))),
);
