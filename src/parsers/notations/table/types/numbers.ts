import { Decimal } from "decimal.js";
import {
  anyCase,
  anyOf,
  type Conditional,
  char,
  choice,
  count,
  encode,
  eof,
  isContinuation,
  lookahead,
  many,
  many1,
  noneOf,
  notFollowedBy,
  oneOf,
  optional,
  type Parser,
  range,
  repeat,
  seq,
  string1,
  takeWhile,
  takeWhile1,
} from "../../../../core/index.ts";
import { digit } from "../../../formats/numbers.ts";
import { type Cell, CellGrammar, type Draft, isDigit, ZERO } from "./cell.ts";
import { type Convention, type FieldType, SPACES, type Spelling } from "./field-type.ts";

export interface NumberStyle {
  readonly decimalChar: string;
  readonly groupChar: string | undefined;
  readonly bareNumber: boolean;
}

export const PLAIN_STYLE: NumberStyle = { decimalChar: ".", groupChar: undefined, bareNumber: true };

const [MINUS, POINT, SMALL_N] = encode("-.n");
const digits = takeWhile1(digit);
/** Latin, Greek, Cyrillic and their neighbours. */
const letter = anyOf(range("a", "z"), range("A", "Z"), range("\u00c0", "\u1fff"));
const nonZero = range("1", "9");

/** Nine digits are far past any float, and keep the comparison of two numbers exact. */
const exponent = seq(anyOf("eE"), optional(anyOf("+-")), repeat(digit, { min: 1, max: 9 }));
const jsonInteger = choice(char("0"), seq(optional(char("-")), nonZero, takeWhile(digit)));
const JSON_INTEGER = new CellGrammar(jsonInteger);
const JSON_NUMBER = new CellGrammar(
  seq(choice(jsonInteger, string1("-0")), optional(seq(char("."), digits)), optional(exponent)),
);
const MINUS_SIGN = new CellGrammar(anyOf("-−"));

/** JSON has no such numbers, so their values are strings. */
export const SPECIALS = ["NaN", "INF", "-INF"];
const SPECIAL = new CellGrammar(oneOf(SPECIALS.map((word) => anyCase(word))));
const [NAN, INFINITY, MINUS_INFINITY] = SPECIALS.map((word) => encode(`"${word}"`));

/** Thousands, or India's lakhs. Groups of other sizes, as in `1,5`, are likelier a decimal mark misread. */
function grouped(mark: Conditional<string>): Parser {
  const lakhs = many(seq(mark, count(2, digit), lookahead(mark)));
  return seq(nonZero, repeat(digit, { max: 2 }), lakhs, many1(seq(mark, count(3, digit))), notFollowedBy(digit));
}

const dash = anyOf("-−﹣－", range("\u2010", "\u2015"));
const vulgarFraction = anyOf("¼½¾", range("⅐", "⅞"));
const power = anyOf("¹²³", range("⁰", "⁻"));

/**
 * What `bareNumber: false` lets stand around a number: not what may be part of it. Brackets and dashes would change
 * its sign, and either decimal mark, a `½` or a power its size.
 */
function affixes(decimal: Conditional<string>): { before: Parser; after: Parser } {
  const abbreviation = seq(letter, char("."));
  const other = seq(notFollowedBy(seq(choice(decimal, anyOf(".,")), digit)), noneOf(digit, dash, "+("));
  const spaces = takeWhile(SPACES);
  const unit = many(seq(notFollowedBy(seq(dash, spaces, eof)), noneOf(digit, vulgarFraction)));
  const words = many(choice(abbreviation, other));
  return {
    before: seq(words, optional(seq(anyOf("+-−"), words))),
    after: seq(spaces, notFollowedBy(anyOf(dash, power)), unit, eof),
  };
}

interface Marks {
  readonly decimal: string;
  readonly groups: readonly string[];
  readonly bare: boolean;
  /** What may follow the whole part. */
  readonly fraction: "any" | "zeros" | "none";
}

function spelling({ decimal, groups, bare, fraction }: Marks, convention?: Convention): Spelling {
  const mark = string1(decimal);
  const around = bare ? undefined : affixes(mark);
  const parts = new CellGrammar(
    around?.before ?? optional(anyOf("+-−")),
    oneOf([...groups.map((group) => grouped(string1(group))), takeWhile(digit)]),
    fraction === "none" ? seq() : optional(seq(mark, fraction === "zeros" ? takeWhile1("0") : takeWhile(digit))),
    fraction === "any" ? optional(exponent) : seq(),
    around?.after ?? seq(),
  );
  const verbatim = fraction === "any" && decimal === "." ? JSON_NUMBER : JSON_INTEGER;

  function rewrite(cell: Cell): boolean {
    const { text } = cell;
    const found = cell.split(parts);
    if (!found) return false;
    const wholeStart = found.endOf(0);
    const wholeEnd = found.endOf(1);
    const decimalsEnd = found.endOf(2);
    const numberEnd = found.endOf(3);
    const hasDecimals = decimalsEnd > wholeEnd && isDigit(text[decimalsEnd - 1]);
    if (wholeStart === wholeEnd && !hasDecimals) return false;

    let first = wholeStart;
    while (first < wholeEnd && text[first] === ZERO) first++;
    const draft = cell.draft();
    if (hasMinus(cell, wholeStart) && (fraction === "any" || first < wholeEnd)) draft.byte(MINUS);
    if (first === wholeEnd) draft.byte(ZERO);
    copyDigits(draft, text, first, wholeEnd);
    if (hasDecimals && fraction === "any") {
      draft.byte(POINT);
      copyDigits(draft, text, wholeEnd, decimalsEnd);
    }
    draft.copy(text, decimalsEnd, numberEnd);
    return cell.adopt();
  }

  return {
    convention,
    verbatim,
    read: (cell) => cell.is(verbatim) || rewrite(cell) || (fraction === "any" && readSpecial(cell)),
  };
}

function hasMinus(cell: Cell, end: number): boolean {
  for (let at = cell.start; at < end; at++)
    if (!isContinuation(cell.text[at]) && cell.match(MINUS_SIGN, at) >= 0) return true;
  return false;
}

function copyDigits(draft: Draft, text: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) if (isDigit(text[at])) draft.byte(text[at]);
}

function readSpecial(cell: Cell): boolean {
  const first = cell.text[cell.start];
  return (
    cell.is(SPECIAL) && cell.become(first === MINUS ? MINUS_INFINITY : (first | 0x20) === SMALL_N ? NAN : INFINITY)
  );
}

const OTHER_GROUPS = [...SPACES, "'", "’"];
const asSaved = (bare: boolean, fraction: Marks["fraction"]): Spelling[] => [
  spelling({ decimal: ".", groups: [",", ...OTHER_GROUPS], bare, fraction }, "point"),
  spelling({ decimal: ",", groups: [".", ...OTHER_GROUPS], bare, fraction }, "comma"),
];
const SAVED = {
  number: { bare: asSaved(true, "any"), adorned: asSaved(false, "any") },
  integer: { bare: asSaved(true, "zeros"), adorned: asSaved(false, "zeros") },
};
const PLAIN_NUMBER = spelling({ decimal: ".", groups: [], bare: true, fraction: "any" }, "point");
const PLAIN_INTEGER = spelling({ decimal: ".", groups: [], bare: true, fraction: "none" });

/** Floats tell numbers of this many digits apart, and one division makes the nearest float of them. */
const EXACT_DIGITS = 15;
/** Up to this many, as in the floats that programs print, the roundings add up to far less than `SLACK` of the number. */
const [ROUGH_DIGITS, SLACK] = [32, 1e-12];
const POWERS_OF_TEN = Array.from({ length: ROUGH_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** A float that is near the value, or `NaN` if that is very long or has an exponent. */
export function roughFloat(text: Uint8Array, start: number, end: number): number {
  if (end - start > ROUGH_DIGITS) return Number.NaN;
  let value = 0;
  let decimals = 0;
  for (let at = text[start] === MINUS ? start + 1 : start; at < end; at++) {
    if (isDigit(text[at])) value = 10 * value + (text[at] - ZERO);
    else if (text[at] === POINT) decimals = end - at - 1;
    else return Number.NaN;
  }
  return (text[start] === MINUS ? -value : value) / POWERS_OF_TEN[decimals];
}

const exactly = (value: Cell): Decimal => new Decimal(String(value).replaceAll('"', "").replace("INF", "Infinity"));

function compareTo(bound: Cell): (value: Cell) => number {
  const exact = exactly(bound);
  const nearest = exact.toNumber();
  const isShort = ({ start, end }: Cell): boolean => end - start <= EXACT_DIGITS;
  const isSure = isShort(bound) && !Number.isNaN(roughFloat(bound.text, bound.start, bound.end));
  return (value) => {
    const float = roughFloat(value.text, value.start, value.end);
    const difference = float - nearest;
    const decided = difference === 0 ? isSure && isShort(value) : Math.abs(difference) > SLACK * Math.abs(float);
    return decided ? difference : exactly(value).cmp(exact);
  };
}

const CONVENTIONS = new Map<string | undefined, Convention>([
  [".", "point"],
  [",", "comma"],
]);

const isPlain = (style: NumberStyle): boolean => style.decimalChar === "." && !style.groupChar && style.bareNumber;
const groupsOf = ({ groupChar }: NumberStyle): string[] =>
  groupChar === " " ? [...SPACES] : groupChar ? [groupChar] : [];

export function numberType(style: NumberStyle): FieldType {
  const { decimalChar: decimal, bareNumber: bare } = style;
  const spell = (value: string): string => value.replaceAll('"', "").replace(".", () => decimal);
  return {
    name: "number",
    expected: `a number such as ${spell("1234.5")}`,
    own: isPlain(style)
      ? PLAIN_NUMBER
      : spelling({ decimal, groups: groupsOf(style), bare, fraction: "any" }, CONVENTIONS.get(decimal)),
    saved: SAVED.number[bare ? "bare" : "adorned"],
    value: "json",
    identity: (value) => exactly(value).toString(),
    compareTo,
    readConstant: PLAIN_NUMBER.read,
    spell,
    example: "1.5",
    valueSchema: { type: "number" },
  };
}

export function integerType(style: NumberStyle): FieldType {
  const decimal = style.groupChar === "." ? "," : ".";
  const convention = CONVENTIONS.has(style.groupChar) ? CONVENTIONS.get(decimal) : undefined;
  const marks = { decimal, groups: groupsOf(style), bare: style.bareNumber, fraction: "none" } as const;
  return {
    name: "integer",
    expected: "a whole number",
    own: isPlain(style) ? PLAIN_INTEGER : spelling(marks, convention),
    saved: SAVED.integer[style.bareNumber ? "bare" : "adorned"],
    // That 1.234 would be no whole number does not prove that the sender meant 1234.
    rivals: SAVED.number[style.bareNumber ? "bare" : "adorned"],
    value: "json",
    whole: true,
    compareTo,
    readConstant: SAVED.integer.bare[0].read,
    example: "1",
    valueSchema: { type: "integer" },
  };
}

const YEAR = new CellGrammar(seq(optional(char("-")), count(4, digit)));
const RECENT_YEAR = new CellGrammar(seq(nonZero, count(3, digit)));

export const yearType: FieldType = {
  name: "year",
  expected: "a year such as 2024",
  own: { read: (cell) => cell.is(YEAR) && PLAIN_INTEGER.read(cell), verbatim: RECENT_YEAR },
  value: "json",
  whole: true,
  compareTo,
  readConstant: PLAIN_INTEGER.read,
  spell: (value) => value.replace(/\d+/, (year) => year.padStart(4, "0")),
  example: "2024",
  valueSchema: { type: "integer" },
};
