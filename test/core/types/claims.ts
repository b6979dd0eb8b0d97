// Compiled, never run. Each line is a claim about types, and each @ts-expect-error is a hole that must stay closed.
import {
  anyOf,
  bind,
  chainl1,
  char,
  choice,
  count,
  count1,
  endBy,
  entries,
  fail,
  fix,
  fold,
  gdo,
  grades,
  lexeme,
  lexer,
  lookahead,
  many,
  many1,
  manyTill,
  map,
  type Necessity,
  type Numeral,
  notFollowedBy,
  numeral,
  oneOf,
  optional,
  type Parser,
  parse,
  pure,
  record,
  rules,
  sepBy,
  seq,
  string,
  takeWhile,
  takeWhile1,
  type ValueOf,
} from "../../../src/index.ts";

type Same<A, B> = [A, B] extends [B, A] ? true : false;
type GradeOf<P extends Parser> = `${P["grade"]["errors"]} ${P["grade"]["consumes"]}`;
declare function gradeOf<P extends Parser>(parser: P): GradeOf<P>;
declare function gives<T>(): <P extends Parser>(parser: P) => Same<ValueOf<P>, T>;
declare const condition: boolean;
declare const text: string;
declare const times: number;

const a = char("a");
const list = [a, a];

gradeOf(many(a)) satisfies "never possibly";
gradeOf(many1(a)) satisfies "possibly always";
gradeOf(optional(fail("no"))) satisfies "never never";
gradeOf(notFollowedBy(pure(1))) satisfies "always never";
gradeOf(lookahead(a)) satisfies "possibly never";
gradeOf(choice(a, fail("no"))) satisfies "possibly always";
gradeOf(lexeme(a)) satisfies "possibly always";
gradeOf(manyTill(a, a)) satisfies "possibly always";
gradeOf(record({ kind: "k", x: optional(a), y: a })) satisfies "possibly always";
gradeOf(record({ kind: "k" })) satisfies "never never";
gradeOf(oneOf(list)) satisfies "possibly always";

// What the types cannot see must not be claimed.
gradeOf(seq(...list)) satisfies "possibly possibly";
gradeOf(seq(a, ...list)) satisfies "possibly always";
gradeOf(choice(...list)) satisfies "possibly possibly";
gradeOf(string(text)) satisfies "possibly possibly";
gradeOf(string(condition ? "" : "a")) satisfies "possibly possibly";
gradeOf(count(times, a)) satisfies "possibly possibly";
gradeOf(count(2, a)) satisfies "possibly always";
gradeOf(count1(times, a)) satisfies "possibly always";
gradeOf(seq(condition ? a : pure(1))) satisfies "possibly possibly";
gradeOf(record({ x: condition ? a : 1 })) satisfies "possibly possibly";
gradeOf(bind(pure(1), () => a)) satisfies "possibly possibly";
gradeOf(bind(pure(1), () => a, grades.conditional)) satisfies "possibly always";
gradeOf(gdo.let("x", a).return(({ x }) => x)) satisfies "possibly always";
gradeOf(gdo.let("x", () => (condition ? a : pure(0))).return(({ x }) => x)) satisfies "possibly possibly";

gives<["a", "a"[], "a" | null]>()(seq(a, many(a), optional(a))) satisfies true;
gives<"a" | number>()(choice(a, map(a, Number))) satisfies true;
gives<{ type: "n"; n: Numeral }>()(record({ type: "n", n: numeral(a) })) satisfies true;
gives<Record<string, "a">>()(entries(takeWhile1("k"), a, (pair) => many(pair))) satisfies true;
gives<number>()(lexer({ number: map(a, Number) }).number) satisfies true;
gives<string>()(
  gdo
    .let("x", a)
    .skip(a)
    .let("y", ({ x }) => string(x))
    .return(({ x, y }) => x + y),
) satisfies true;
const result = parse(many(a), "");
if (result.ok) result.value satisfies "a"[];

sepBy(takeWhile(anyOf("ab")), a);
// @ts-expect-error
many(optional(a));
// @ts-expect-error
many(string(text));
// @ts-expect-error
many(seq(...list));
// @ts-expect-error
many(condition ? a : pure(1));
// @ts-expect-error
many(a as Parser<Necessity, Necessity>);
// @ts-expect-error
sepBy(optional(a), optional(a));
// @ts-expect-error
endBy(optional(a), lookahead(a));
chainl1(
  pure(1),
  // @ts-expect-error
  pure((x: 1, _: 1) => x),
);
// @ts-expect-error
fold(a, "left", { right: optional(a) });
// @ts-expect-error
fix((self) => optional(seq(a, self)));
// @ts-expect-error
rules({ empty: () => pure(1) });
