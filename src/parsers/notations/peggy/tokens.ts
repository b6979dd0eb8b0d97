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
  count1,
  finished,
  fix,
  hidden,
  label,
  many,
  map,
  noneOf,
  notFollowedBy,
  oneOf,
  opaque,
  optional,
  type Parser,
  position,
  preceded,
  quoted,
  range,
  record,
  seq,
  skipMany,
  string,
  takeWhile,
  takeWhile1,
  terminated,
  text,
  unicode,
} from "../../../core/index.ts";
import { digit } from "../../formats/numbers.ts";
import type { CharacterClass, Code, Literal, Unsupported } from "./syntax.ts";

/** Whether `mark` is there. */
export const flag = (mark: Parser): Parser<"never", "possibly", boolean> =>
  map(optional(hidden(mark)), (found) => found !== null) as Parser<"never", "possibly", boolean>;

export const unsupported = (feature: Unsupported["feature"], form: Conditional<unknown>): Conditional<Unsupported> =>
  terminated(record({ type: "unsupported", start: position, feature }), form);

const LINE_ENDS = "\n\r\u2028\u2029";
export const lineEnd = choice(string("\r\n"), anyOf(LINE_ENDS));

/** `unicode("Zs")`, written out: listing a property would add tens of milliseconds to every import of the library. */
const SPACES = " \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";
const blanks = takeWhile1(anyOf("\t\v\f\ufeff", SPACES));
const lineComment = seq(string("//"), takeWhile(noneOf(LINE_ENDS)));
const commentText = (character: Conditional<string>): Parser =>
  skipMany(hidden(seq(notFollowedBy(string("*/")), character)));
const blockComment = quoted(hidden(string("/*")), commentText(anyChar), string("*/"));
const commentInLine = seq(string("/*"), commentText(noneOf(LINE_ENDS)), string("*/"));

export const space = skipMany(choice(hidden(choice(blanks, lineEnd, lineComment)), blockComment));
export const spaceInLine = hidden(skipMany(choice(blanks, commentInLine, lineComment)));

const hex = label("a hexadecimal digit", anyOf(digit, range("a", "f"), range("A", "F")));
const fromHex = (digits: string): string => String.fromCodePoint(Number.parseInt(digits, 16));
const upToFiveHex = seq(hex, optional(hex), optional(hex), optional(hex), optional(hex));
const codePoint = choice(
  preceded(takeWhile("0"), text(choice(seq(string("10"), count1(4, hex)), upToFiveHex))),
  takeWhile1("0"),
);

const unicodeEscape = preceded(
  char("u"),
  choice(codeUnit(count1(4, hex)), map(preceded(char("{"), terminated(finished(codePoint), char("}"))), fromHex)),
);

const CONTROLS = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

const escaped = preceded(
  hidden(char("\\")),
  label(
    "an escape",
    choice(
      oneOf(Object.entries(CONTROLS).map(([letter, control]) => constant(char(letter), control))),
      constant(seq(char("0"), notFollowedBy(digit)), "\0"),
      map(preceded(char("x"), text(count1(2, hex))), fromHex),
      unicodeEscape,
      noneOf("xupP", digit, LINE_ENDS),
    ),
  ),
);

const continuation = hidden(constant(seq(char("\\"), lineEnd), ""));

export function nameToken(): Conditional<string> {
  const rest = takeWhile(anyOf("$\u200c\u200d", unicode("ID_Continue")));
  return opaque("a name", text(seq(anyOf("_", unicode("ID_Start")), rest)));
}

// Too many digits must not come out as Infinity, which stands for no bound.
const toCount = (digits: string): number => Math.min(Number(digits), Number.MAX_VALUE);
export const integer = opaque("a number", map(takeWhile1(digit), toCount));

const stringIn = (mark: string): Conditional<string> =>
  quoted(
    char(mark),
    concat(many(choice(hidden(takeWhile1(noneOf(mark, "\\", LINE_ENDS))), continuation, escaped))),
    char(mark),
  );

export const quotedText = choice(stringIn('"'), stringIn("'"));

export const literal: Conditional<Literal> = record({
  type: "literal",
  start: position,
  text: quotedText,
  ignoreCase: flag(char("i")),
});

const property = record({
  start: position,
  negated: hidden(choice(constant(string("\\p"), false), constant(string("\\P"), true))),
  property: quoted(
    char("{"),
    label("a Unicode property", takeWhile1(anyOf(range("a", "z"), range("A", "Z"), digit, "_="))),
    char("}"),
  ),
});

const shorthand = unsupported("shorthand", hidden(seq(char("\\"), anyOf("dDwWsS"))));

const classCharacter = choice(hidden(noneOf("]\\", LINE_ENDS)), escaped);
const characters = record({
  start: position,
  first: classCharacter,
  last: optional(preceded(hidden(char("-")), classCharacter)),
});

const continuations = skipMany(continuation);
const members = preceded(continuations, many(terminated(choice(property, shorthand, characters), continuations)));

export const characterClass: Conditional<CharacterClass> = map(
  seq(position, quoted(char("["), seq(flag(char("^")), members), char("]")), hidden(takeWhile("iu"))),
  ([start, [negated, members], flags]) => ({ type: "class" as const, start, negated, members, flags }),
);

/** As in Peggy, code is anything with balanced braces. */
export const codeBlock = fix((block) =>
  between(hidden(char("{")), skipMany(choice(hidden(takeWhile1(noneOf("{}"))), block)), char("}")),
);

export const code: Conditional<Code> = record({ type: "code", start: position, source: text(codeBlock) });
