import {
  anyChar,
  anyOf,
  type Conditional,
  char,
  choice,
  commit,
  constant,
  hidden,
  nested,
  noneOf,
  notFollowedBy,
  preceded,
  quoted,
  record,
  rules,
  seq,
  skipMany,
  string,
  takeWhile,
  takeWhile1,
  text,
} from "../../../core/index.ts";
import { dune, duneSign } from "./dune.ts";
import { emacs, emacsSign } from "./emacs.ts";
import {
  atomEndingAt,
  atomOf,
  backslashString,
  blank,
  commentFrom,
  type Document,
  documentOf,
  ENDS_ATOM,
  type Form,
  listOf,
  nestedComment,
  prefixed,
  QUOTE_MARKS,
  stringOf,
  symbol,
} from "./parts.ts";

export type { Form };

const doublingString = stringOf(choice(takeWhile1(noneOf('"')), constant(string('""'), '"')));
const barredSymbol = quoted(char("|"), record({ symbol: hidden(takeWhile(noneOf("|"))) }), char("|"));

const lispTail = takeWhile(noneOf(ENDS_ATOM, "[]`,"));
const lispCharacter = hidden(symbol(text(seq(string("#\\"), anyChar, lispTail))));
const lispComment = choice(commentFrom(";"), nestedComment("#|", "|#"));

/** `#;` comments out the next form, which may have comments before it, and other `#;` too. */
const discarded = (form: Conditional<Form>): Conditional<unknown> =>
  rules<{ discarded: unknown }>({
    discarded: (r) =>
      nested(hidden(string("#;")), seq(skipMany(choice(blank, lispComment, r.discarded)), commit(form))),
  }).discarded;

const lispWith = (atom: Conditional<Form>): Document =>
  documentOf({
    comment: (form) => choice(lispComment, discarded(form)),
    others: (inner) =>
      choice(backslashString, listOf("[", "]", inner), prefixed(QUOTE_MARKS, inner), barredSymbol, lispCharacter, atom),
  });

export const dialects = {
  plain: documentOf({ others: () => choice(backslashString, atomEndingAt("")) }),
  lisp: lispWith(atomEndingAt("[]`,", "'|")),
  smtlib: documentOf({ others: () => choice(doublingString, barredSymbol, atomEndingAt("|")) }),
  wat: documentOf({
    comment: () => choice(commentFrom(";;"), nestedComment("(;", ";)")),
    others: () => choice(backslashString, atomEndingAt("")),
  }),
  dune,
  emacs,
};

export type DialectName = keyof typeof dialects;

/** What `plain` reads as part of an atom, but Lisp does not. */
const lispSign = choice(anyOf("'`["), string("#|"), string("#\\"), string("#;"));

/** A sign is a piece of text that suggests that the document is in another dialect. */
export const signs = { lisp: lispSign, emacs: emacsSign, dune: duneSign };

const hash = seq(notFollowedBy(string("#;")), char("#"));
const run = takeWhile(noneOf(ENDS_ATOM, "#"));
const tail = seq(run, skipMany(seq(hash, run)));
const unsuspiciousAtom = choice(
  atomOf(noneOf(ENDS_ATOM, "#'`[?"), seq(choice(noneOf(ENDS_ATOM, "#"), hash), tail), tail),
  hidden(symbol(text(seq(notFollowedBy(lispSign), char("#"), tail)))),
  hidden(symbol(text(seq(notFollowedBy(emacsSign), char("?"), tail)))),
);

/** Dialects that stop at the first sign of another. So looking for one costs ordinary files next to nothing. */
export const upToSign: Partial<Record<DialectName, Document>> = {
  plain: documentOf({ others: () => choice(preceded(notFollowedBy(duneSign), backslashString), unsuspiciousAtom) }),
  lisp: lispWith(
    choice(atomEndingAt("[]`,", "'|?"), hidden(symbol(text(seq(notFollowedBy(emacsSign), char("?"), lispTail))))),
  ),
};
