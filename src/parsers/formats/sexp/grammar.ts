import {
  anyChar,
  anyOf,
  between,
  type CharClass,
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
  string,
  string1,
  takeWhile,
  takeWhile1,
  terminated,
  text,
} from "../../../core/index.ts";
import { plausibleNumber } from "../numbers.ts";

export type Form = string | Numeral | { symbol: string } | Form[];

// Text pasted from a web page is often indented with no-break spaces.
export const SPACE = " \t\r\n\f\v\u00a0";
const ENDS_ATOM = `${SPACE}()";`;

const blank = hidden(takeWhile1(SPACE));
const commentFrom = (opener: string): Conditional<unknown> => hidden(seq(string1(opener), takeWhile(noneOf("\r\n"))));

/** Once open it must close: `commit` keeps `(;` from being tried again as `(`. */
function nestedComment(open: string, close: string): Conditional<unknown> {
  const inside = hidden(seq(notFollowedBy(string1(close)), anyChar));
  return rules<{ comment: unknown }>({
    comment: (r) => between(hidden(string1(open)), skipMany(choice(r.comment, inside)), commit(string1(close))),
  }).comment;
}

const stringOf = (piece: Conditional<string>): Conditional<string> =>
  rule("string", quoted(char('"'), concat(many(hidden(piece))), label("a closing quote", char('"'))));

const ESCAPES = { '\\"': '"', "\\\\": "\\", "\\n": "\n", "\\r": "\r", "\\t": "\t" };
const escapes = Object.entries(ESCAPES).map(([spelled, meaning]) => constant(string1(spelled), meaning));
const backslashString = stringOf(choice(takeWhile1(noneOf('"\\')), oneOf(escapes), text(char("\\"))));
const doublingString = stringOf(choice(takeWhile1(noneOf('"')), constant(string('""'), '"')));

const symbol = (name: Conditional<string>): Conditional<Form> => record({ symbol: name });
const barredSymbol = quoted(char("|"), record({ symbol: hidden(takeWhile(noneOf("|"))) }), char("|"));

/** An atom is read once: one that begins like a number is a number only if it ends there. */
function atomOf(first: CharClass, rest: Conditional<unknown>, more: Flexible<unknown>): Conditional<Form> {
  const numberOrSymbol = classify(plausibleNumber, symbol(text(rest)), numeral(pure(null)));
  return rule("atom", hidden(choice(numberOrSymbol, symbol(text(seq(first, more))))));
}

function atomEndingAt(ends: string, neverFirst = ""): Conditional<Form> {
  const part = noneOf(ENDS_ATOM, ends);
  return atomOf(noneOf(ENDS_ATOM, ends, neverFirst), takeWhile1(part), takeWhile(part));
}

interface Dialect {
  comment: (form: Conditional<Form>) => Conditional<unknown>;
  /** The forms other than a list. */
  others: (parts: { form: Conditional<Form>; space: Flexible<unknown> }) => Conditional<Form>;
}

const listOf = (open: string, close: string, form: Conditional<Form>, space: Flexible<unknown>): Conditional<Form> =>
  between(lexeme(char(open), space), many(lexeme(form, space)), char(close));

function documentOf({ comment, others }: Dialect): Parser<"possibly", "possibly", Form[]> {
  let space!: Flexible<unknown>;
  const { form } = rules<{ form: Form }>({
    form: ({ form }) => {
      space = rule("space", skipMany(choice(blank, comment(form))));
      return label("a form", choice(rule("list", listOf("(", ")", form, space)), others({ form, space })));
    },
  });
  return terminated(preceded(space, many(lexeme(form, space))), eof);
}

const semicolon = (): Conditional<unknown> => commentFrom(";");

/** What `plain` reads as part of an atom, but Lisp does not. */
export const lispSign = choice(anyOf("'`["), string("#|"), string("#\\"), string("#;"));

const hash = seq(notFollowedBy(string("#;")), char("#"));
const run = takeWhile(noneOf(ENDS_ATOM, "#"));
const tail = seq(run, skipMany(seq(hash, run)));
const unsuspiciousAtom = choice(
  atomOf(noneOf(ENDS_ATOM, "#'`["), seq(choice(noneOf(ENDS_ATOM, "#"), hash), tail), tail),
  hidden(symbol(text(seq(notFollowedBy(lispSign), char("#"), tail)))),
);

const PREFIXES = { "'": "quote", "`": "quasiquote", ",@": "unquote-splicing", ",": "unquote" };
const lispCharacter = hidden(symbol(text(seq(string("#\\"), anyChar, takeWhile(noneOf(ENDS_ATOM, "[]`,"))))));

const lispComment = choice(semicolon(), nestedComment("#|", "|#"));

/** `#;` comments out the next form, which may have comments before it, and other `#;` too. */
const discarded = (form: Conditional<Form>): Conditional<unknown> =>
  rules<{ discarded: unknown }>({
    discarded: (r) =>
      nested(hidden(string("#;")), seq(skipMany(choice(blank, lispComment, r.discarded)), commit(form))),
  }).discarded;

export const dialects = {
  plain: documentOf({ comment: semicolon, others: () => choice(backslashString, atomEndingAt("")) }),
  lisp: documentOf({
    comment: (form) => choice(lispComment, discarded(form)),
    others: ({ form, space }) =>
      choice(
        backslashString,
        listOf("[", "]", form, space),
        oneOf(
          Object.entries(PREFIXES).map(([prefix, name]) =>
            nested(lexeme(string1(prefix), space), seq(record({ symbol: name }), commit(form))),
          ),
        ),
        barredSymbol,
        lispCharacter,
        atomEndingAt("[]`,", "'|"),
      ),
  }),
  smtlib: documentOf({ comment: semicolon, others: () => choice(doublingString, barredSymbol, atomEndingAt("|")) }),
  wat: documentOf({
    comment: () => choice(commentFrom(";;"), nestedComment("(;", ";)")),
    others: () => choice(backslashString, atomEndingAt("")),
  }),
};

/** `plain`, except that it stops at a `lispSign`. So looking for one costs ordinary files nothing. */
export const plainUpToLisp = documentOf({
  comment: semicolon,
  others: () => choice(backslashString, unsuspiciousAtom),
});
