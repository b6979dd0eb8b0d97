import {
  anyChar,
  between,
  type Conditional,
  char,
  choice,
  classify,
  commit,
  concat,
  constant,
  eof,
  type Flexible,
  hidden,
  label,
  lexeme,
  many,
  type Numeral,
  nested,
  noneOf,
  notFollowedBy,
  numeral,
  oneOf,
  type Parser,
  preceded,
  pure,
  quoted,
  record,
  rule,
  rules,
  seq,
  skipMany,
  string1,
  takeWhile,
  takeWhile1,
  terminated,
  text,
} from "../../../core/index.ts";
import { plausibleNumber } from "../numbers.ts";

// What the dialects are built from.

export type Form = string | Numeral | { symbol: string } | Form[];

// Text pasted from a web page is often indented with no-break spaces.
export const SPACE = " \t\r\n\f\v\u00a0";
export const ENDS_ATOM = `${SPACE}()";`;

export const blank = hidden(takeWhile1(SPACE));

export const commentFrom = (opener: string): Conditional<unknown> =>
  hidden(seq(string1(opener), takeWhile(noneOf("\r\n"))));

/** Once open it must close: `commit` keeps `(;` from being tried again as `(`. */
export function nestedComment(open: string, close: string): Conditional<unknown> {
  const inside = hidden(seq(notFollowedBy(string1(close)), anyChar));
  return rules<{ comment: unknown }>({
    comment: (r) => between(hidden(string1(open)), skipMany(choice(r.comment, inside)), commit(string1(close))),
  }).comment;
}

export const stringOf = (piece: Conditional<string>): Conditional<string> =>
  rule("string", quoted(char('"'), concat(many(hidden(piece))), label("a closing quote", char('"'))));

const ESCAPES = { '\\"': '"', "\\\\": "\\", "\\n": "\n", "\\r": "\r", "\\t": "\t" };

/** Any other backslash stays, with its character. */
export const backslash = choice(
  oneOf(Object.entries(ESCAPES).map(([spelled, meaning]) => constant(string1(spelled), meaning))),
  text(char("\\")),
);

export const unescaped = takeWhile1(noneOf('"\\'));
export const backslashString = stringOf(choice(unescaped, backslash));

/** A backslash that joins two lines. */
export const joiner = choice(string1("\\\n"), string1("\\\r\n"));

export const symbol = (name: Conditional<string>): Conditional<Form> => record({ symbol: name });

/** An atom is read once: one that begins like a number is a number only if it ends there. */
export function atomOf(
  first: Conditional<unknown>,
  rest: Conditional<unknown>,
  more: Flexible<unknown>,
): Conditional<Form> {
  const numberOrSymbol = classify(plausibleNumber, symbol(text(rest)), numeral(pure(null)));
  return rule("atom", hidden(choice(numberOrSymbol, symbol(text(seq(first, more))))));
}

export function atomEndingAt(ends: string, neverFirst = ""): Conditional<Form> {
  const part = noneOf(ENDS_ATOM, ends);
  return atomOf(noneOf(ENDS_ATOM, ends, neverFirst), takeWhile1(part), takeWhile(part));
}

export interface Inner {
  form: Conditional<Form>;
  space: Flexible<unknown>;
}

export const listOf = (open: string, close: string, { form, space }: Inner): Conditional<Form> =>
  between(lexeme(char(open), space), many(lexeme(form, space)), char(close));

export const QUOTE_MARKS = { "'": "quote", "`": "quasiquote", ",@": "unquote-splicing", ",": "unquote" };

/** `'x` is short for `(quote x)`. */
export const prefixed = (names: Record<string, string>, { form, space }: Inner): Conditional<Form> =>
  oneOf(
    Object.entries(names).map(([prefix, name]) =>
      nested(lexeme(string1(prefix), space), seq(record({ symbol: name }), commit(form))),
    ),
  );

interface Dialect {
  /** By default, from `;` to the end of the line. */
  comment?: (form: Conditional<Form>) => Conditional<unknown>;
  /** The forms other than a list. */
  others: (inner: Inner) => Conditional<Form>;
}

export type Document = Parser<"possibly", "possibly", Form[]>;

export function documentOf({ comment = () => commentFrom(";"), others }: Dialect): Document {
  let space!: Flexible<unknown>;
  const { form } = rules<{ form: Form }>({
    form: ({ form }) => {
      space = rule("space", skipMany(choice(blank, comment(form))));
      return label("a form", choice(rule("list", listOf("(", ")", { form, space })), others({ form, space })));
    },
  });
  return terminated(preceded(space, many(lexeme(form, space))), eof);
}
