import {
  anyChar,
  anyOf,
  char,
  choice,
  eof,
  lookahead,
  matcher,
  noneOf,
  notFollowedBy,
  optional,
  type Parser,
  rules,
  seq,
  skipMany,
  string,
  takeWhile,
  takeWhile1,
} from "../../../core/index.ts";
import { type DialectName, signs } from "./grammar.ts";
import { SPACE } from "./parts.ts";

/** Comments of any dialect may come first. A block comment may be cut short, so that it never has to be read again. */
const { comment } = rules<{ comment: unknown }>({
  comment: (r) =>
    seq(string("(;"), skipMany(choice(r.comment, seq(notFollowedBy(string(";)")), anyChar))), optional(string(";)"))),
});
const lineComment = seq(char(";"), takeWhile(noneOf("\r\n")));
const gap = skipMany(choice(takeWhile1(SPACE), lineComment, comment));
const opening = seq(gap, char("("), gap);

const word = (name: string): Parser => seq(string(name), lookahead(choice(anyOf(SPACE, '()";'), eof)));

const isWat = matcher(seq(opening, choice(word("module"), word("component"))));
const isSmtlib = matcher(
  seq(opening, choice(word("set-logic"), word("set-info"), word("set-option"), string("declare-"))),
);

/** Bytes in which the first form must begin. */
const PREFIX = 2 ** 18;

export function detectDialect(text: Uint8Array): "plain" | "smtlib" | "wat" {
  const prefix = text.subarray(0, PREFIX);
  return isWat(prefix)(0) >= 0 ? "wat" : isSmtlib(prefix)(0) >= 0 ? "smtlib" : "plain";
}

const isSign = { lisp: matcher(signs.lisp), emacs: matcher(signs.emacs), dune: matcher(signs.dune) };

/** The dialect whose sign stopped the reading of `dialect` at `offset`, if that is what stopped it. */
export function signAt(text: Uint8Array, offset: number, dialect: DialectName): keyof typeof signs | undefined {
  const others = dialect === "plain" ? (["lisp", "emacs", "dune"] as const) : (["emacs"] as const);
  return others.find((other) => isSign[other](text)(offset) >= 0);
}

const [LF, QUOTE, BACKSLASH] = [0x0a, 0x22, 0x5c];

/** An ordinary string that begins with `\| ` would close on its line, and so leave an even number of quotes there. */
export function isSurelyBlockString(text: Uint8Array, offset: number): boolean {
  let quotes = 0;
  for (
    let at = offset;
    at < text.length && text[at] !== LF;
    at += text[at] === BACKSLASH && text[at + 1] !== LF ? 2 : 1
  )
    if (text[at] === QUOTE) quotes++;
  return quotes % 2 === 1;
}
