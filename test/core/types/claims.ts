// Compiled, never run. Each line is a claim about types, and each @ts-expect-error is a hole that must stay closed.
import {
  anyCase,
  anyOf,
  between,
  bind,
  chainl1,
  chainr1,
  char,
  choice,
  concat,
  constant,
  count,
  count1,
  endBy,
  entries,
  fail,
  fix,
  fold,
  gdo,
  grades,
  keyword,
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
  refine,
  repeat,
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
gradeOf(keyword(anyCase(text))) satisfies "possibly always";
gradeOf(repeat(a, { max: 2 })) satisfies "never possibly";
gradeOf(repeat(a, { min: 1, separator: optional(a) })) satisfies "possibly always";

// What the types cannot see must not be claimed.
gradeOf(seq(...list)) satisfies "possibly possibly";
gradeOf(seq(a, ...list)) satisfies "possibly always";
gradeOf(choice(...list)) satisfies "possibly possibly";
gradeOf(string(text)) satisfies "possibly possibly";
gradeOf(string(condition ? "" : "a")) satisfies "possibly possibly";
gradeOf(count(times, a)) satisfies "possibly possibly";
gradeOf(repeat(a, { min: times })) satisfies "possibly possibly";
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
gives<string>()(concat(between(a, many(a), a))) satisfies true;
gives<"a"[]>()(repeat(a, { separator: string("b"), trailing: true })) satisfies true;
gives<"a">()(refine(optional(a), (value) => value !== null, "no")) satisfies true;
gives<"a" | null>()(refine(optional(a), () => condition, "no")) satisfies true;

type Tree = "a" | { left: Tree; right: Tree };
const branch = constant(a, (left: Tree, right: Tree) => ({ left, right }));
gives<Tree>()(chainl1(a, branch)) satisfies true;
gives<Tree>()(chainr1(a, branch)) satisfies true;
const takesLeaves = constant(a, (left: "a", right: "a") => [left, right]);
// @ts-expect-error
chainl1(a, takesLeaves);
// @ts-expect-error
chainr1(a, takesLeaves);
// @ts-expect-error
chainl1(a, a);
// @ts-expect-error
entries(a, a, () => many(a));

const result = parse(many(a), "");
if (result.ok) result.value satisfies "a"[];

sepBy(takeWhile(anyOf("ab")), a);
repeat(takeWhile("a"), { separator: a });
// @ts-expect-error
repeat(optional(a), { min: 1 });
// @ts-expect-error
export const overAny = <P extends Parser>(item: P) => many(item);
// @ts-expect-error
export const orAny = <P extends Parser>(item: P) => many(choice(a, item));
// @ts-expect-error
export const bothAny = <P extends Parser>(item: P) => sepBy(item, item);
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
