import {
  anyChar,
  anyOf,
  between,
  type Conditional,
  char,
  choice,
  codeUnit,
  concat,
  constant,
  count,
  endBy,
  entries,
  eof,
  type Flexible,
  hidden,
  label,
  lexeme,
  lookahead,
  many,
  type Numeral,
  noneOf,
  notFollowedBy,
  numeral,
  type Parser,
  preceded,
  quoted,
  range,
  rule,
  rules,
  sepBy,
  seq,
  skipMany,
  string,
  takeWhile,
  takeWhile1,
  terminated,
  verbatim,
  whiteSpace,
} from "../../../core/index.ts";
import { digit, jsonNumber } from "../numbers.ts";

export type Json = null | boolean | string | Numeral | Json[] | { [key: string]: Json };

const ESCAPES = { '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

const hexDigit = label("a hexadecimal digit", anyOf(digit, range("a", "f"), range("A", "F")));
const escaped = label(
  "an escape such as \\n or \\\\",
  choice(
    ...Object.entries(ESCAPES).map(([letter, meaning]) => constant(char(letter), meaning)),
    preceded(char("u"), codeUnit(count(4, hexDigit))),
  ),
);
const unescaped = hidden(takeWhile1(noneOf('"\\', range("\0", "\x1f"))));
const characters = concat(many(choice(unescaped, preceded(hidden(char("\\")), escaped))));
const jsonString = rule("string", quoted(char('"'), characters, label("a closing quote", char('"'))));

interface Dialect {
  space: Flexible<unknown>;
  trailingCommas: boolean;
  /** Makes a string's value from the parser that reads it. */
  text: (string: Conditional<string>) => Conditional<string>;
}

const words = [
  constant(string("true"), true),
  constant(string("false"), false),
  constant(string("null"), null),
] as const;

function jsonRules({ space, trailingCommas, text }: Dialect): Record<"value" | "object" | "array", Conditional<Json>> {
  const token = <T>(parser: Conditional<T>): Conditional<T> => lexeme(parser, space);
  const comma = token(char(","));
  const commaList = <T>(item: Conditional<T>, close: string): Flexible<T[]> =>
    trailingCommas ? endBy(item, choice(comma, lookahead(char(close)))) : sepBy(item, comma);
  const key = terminated(token(label("a quoted key", text(jsonString))), token(char(":")));

  return rules<{ value: Json; object: Json; array: Json }>({
    value: (r) => label("a value", choice(text(jsonString), numeral(jsonNumber), r.object, r.array, ...words)),
    object: (r) =>
      between(
        token(char("{")),
        entries(key, token(r.value), (member) => commaList(member, "}")),
        char("}"),
      ),
    array: (r) => between(token(char("[")), commaList(token(r.value), "]"), char("]")),
  });
}

const jsonValue = (dialect: Dialect): Conditional<Json> => jsonRules(dialect).value;

const lineComment = seq(hidden(string("//")), hidden(takeWhile(noneOf("\r\n"))));
const blockComment = quoted(
  hidden(string("/*")),
  skipMany(hidden(seq(notFollowedBy(string("*/")), anyChar))),
  string("*/"),
);
const spaceOrComments = rule("space", skipMany(choice(hidden(takeWhile1(" \t\r\n")), lineComment, blockComment)));
const spaceInLine = rule("space", takeWhile(" \t"));
const lineEnd = label("the end of the line", choice(seq(anyOf("\r\n"), hidden(whiteSpace)), eof));

const document = <T>(value: Conditional<T>, space: Flexible<unknown>): Conditional<T> =>
  preceded(lexeme(space, seq()), lexeme(value, space));

function dialects(
  text: Dialect["text"],
  whole: (value: Conditional<Json>) => Conditional<unknown>,
): Record<"strict" | "jsonc", Parser> {
  return {
    strict: document(whole(jsonValue({ space: whiteSpace, trailingCommas: false, text })), whiteSpace),
    jsonc: document(jsonValue({ space: spaceOrComments, trailingCommas: true, text }), spaceOrComments),
  };
}

const asItIs = <P>(parser: P): P => parser;

/** These give values: strings are unescaped, and every object and array is on the tape. */
export const structured = dialects(asItIs, asItIs);

/** These give JSON text. What is JSON already is checked and passed on as written. */
export const passedThrough = dialects(verbatim, verbatim);

const line = lexeme(verbatim(jsonValue({ space: spaceInLine, trailingCommas: false, text: verbatim })), spaceInLine);

/** JSON Lines, as a list of JSON texts. */
export const lines = preceded(hidden(whiteSpace), endBy(line, lineEnd));

/** RFC 7464 puts this before each value. */
export const RECORD_SEPARATOR = "\x1e";

const gap = hidden(takeWhile(anyOf(" \t\r\n", RECORD_SEPARATOR)));
const { object, array } = jsonRules({ space: whiteSpace, trailingCommas: false, text: verbatim });

// Only what follows shows that a number or word is whole: `01` is not two values, and `12` may be the start of `123`.
const ended = terminated(choice(numeral(jsonNumber), ...words), label("white space", lookahead(anyOf(' \t\r\n"[{'))));

/** One value of a sequence, as a JSON text. */
export const valueInSequence = verbatim(label("a value", choice(jsonString, object, array, ended)));

/** Values one after another. It stops, without failing, before one that is cut short or broken. */
export const sequence = preceded(gap, endBy(valueInSequence, gap));
