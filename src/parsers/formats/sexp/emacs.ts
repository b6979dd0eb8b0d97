import {
  anyChar,
  anyOf,
  char,
  choice,
  commit,
  constant,
  hidden,
  noneOf,
  optional,
  range,
  seq,
  skipMany,
  string1,
  takeWhile,
  takeWhile1,
  text,
} from "../../../core/index.ts";
import {
  atomOf,
  backslash,
  documentOf,
  ENDS_ATOM,
  joiner,
  listOf,
  prefixed,
  QUOTE_MARKS,
  stringOf,
  symbol,
  unescaped,
} from "./parts.ts";

const escaped = seq(char("\\"), anyChar);

const modifier = choice(seq(char("\\"), anyOf("ACHMSs"), char("-")), string1("\\^"));
const named = seq(string1("\\N{"), takeWhile(noneOf("}")), commit(char("}")));
const codeDigits = takeWhile(anyOf(range("0", "9"), range("a", "z"), range("A", "Z")));

/** `?a`, `?(`, `?\n`, `?\C-[`, `?\x41`, `?\N{EM DASH}`. Each is a symbol, as written. */
const character = hidden(
  symbol(
    text(
      seq(
        char("?"),
        skipMany(modifier),
        optional(choice(anyOf(" \t"), named, seq(choice(escaped, anyChar), codeDigits))),
      ),
    ),
  ),
);

const unescapedPart = noneOf(ENDS_ATOM, "[]'`,\\");
const part = choice(takeWhile1(unescapedPart), escaped);
const atom = atomOf(
  choice(noneOf(ENDS_ATOM, "[]'`,\\?"), escaped),
  seq(choice(unescapedPart, escaped), skipMany(part)),
  skipMany(part),
);

const string = stringOf(choice(unescaped, constant(choice(joiner, string1("\\ ")), ""), backslash));

export const emacs = documentOf({
  others: (inner) =>
    choice(string, listOf("[", "]", inner), prefixed({ ...QUOTE_MARKS, "#'": "function" }, inner), character, atom),
});

/** A character that other dialects take for a symbol and an opening bracket, a quote, a quote mark or a comment. */
export const emacsSign = seq(char("?"), anyOf('\\(["|;`,'));
