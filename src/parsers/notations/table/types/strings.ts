import {
  anyOf,
  char,
  choice,
  count,
  isContinuation,
  many,
  many1,
  optional,
  type Parser,
  range,
  sepBy1,
  seq,
  string,
  takeWhile,
  takeWhile1,
} from "../../../../core/index.ts";
import { digit } from "../../../formats/numbers.ts";
import { type Cell, CellGrammar } from "./cell.ts";
import { asWritten, type FieldType } from "./field-type.ts";

const letter = anyOf(range("a", "z"), range("A", "Z"));
const hex = anyOf(digit, range("a", "f"), range("A", "F"));
/** Addresses may be international (RFC 6531 and 3987). */
const foreign = anyOf(range("\u00a1", "\u1fff"), range("\u2070", "\u2fff"), range("\u3001", "\u{10ffff}"), "–—‘’");

const word = takeWhile1(anyOf(letter, digit, foreign));
const host = sepBy1(word, takeWhile1("-"));
const mailbox = sepBy1(takeWhile1(anyOf(letter, digit, foreign, "!#$%&'*+/=?^_`{|}~-")), char("."));
const email = seq(mailbox, char("@"), host, many1(seq(char("."), host)));

const scheme = seq(letter, takeWhile(anyOf(letter, digit, "+.-")));
const inUri = takeWhile1(anyOf(letter, digit, foreign, "-._~:/?#[]@!$&'()*+,;=|"));
const uri = seq(scheme, char(":"), many1(choice(inUri, seq(char("%"), hex, hex))));

const sextet = anyOf(letter, digit, "+/");
const base64 = seq(many(count(4, sextet)), optional(seq(sextet, sextet, choice(seq(sextet, char("=")), string("==")))));

const uuid = seq(count(8, hex), count(3, seq(char("-"), count(4, hex))), char("-"), count(12, hex));

function countCharacters({ text, start, end }: Cell): number {
  let characters = 0;
  for (let at = start; at < end; at++) if (!isContinuation(text[at])) characters++;
  return characters;
}

export const textType: FieldType = {
  name: "string",
  expected: "text",
  own: { read: () => true, verbatim: "all" },
  value: "text",
  keepsSpaces: true,
  length: { of: countCharacters, unit: "character" },
  example: "text",
  valueSchema: { type: "string" },
};

function formatted(parser: Parser, noun: string, example: string, keywords = {}): FieldType {
  return {
    ...textType,
    expected: `${noun} such as ${example}`,
    own: asWritten(new CellGrammar(parser)),
    example,
    valueSchema: { type: "string", ...keywords },
  };
}

export const STRING_FORMATS: Record<string, FieldType> = {
  default: textType,
  email: formatted(email, "an email address", "name@example.com", { format: "idn-email" }),
  uri: formatted(uri, "a URI", "https://example.com/", { format: "iri" }),
  binary: formatted(base64, "base64", "aGVsbG8=", { contentEncoding: "base64" }),
  uuid: formatted(uuid, "a UUID", "123e4567-e89b-42d3-a456-426614174000", { format: "uuid" }),
};
