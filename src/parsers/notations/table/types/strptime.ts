import {
  anyOf,
  char,
  choice,
  count,
  eof,
  oneOf,
  optional,
  type Parser,
  range,
  seq,
  takeWhile1,
} from "../../../../core/index.ts";
import { digit } from "../../../formats/numbers.ts";
import { CellGrammar, digitsIn, isDigit } from "./cell.ts";
import { SPACES, type Spelling } from "./field-type.ts";
import { dayNumber, Moment, type MomentKind } from "./moment.ts";

/** A piece of a date or a time: its grammar, and what the text that it matched says. */
export interface Piece {
  readonly parser: Parser;
  /** Not called for an empty match. */
  readonly take?: (moment: Moment, text: Uint8Array, start: number, end: number) => void;
  /** The length that its match must have, if only one will do. */
  readonly width?: number;
}

export const piece = (parser: Parser, take?: Piece["take"]): Piece => ({
  parser,
  take,
  width: undefined,
});

// Reading never calls out, so one is enough.
const moment = new Moment();

/** Makes the reader of cells that are these pieces in turn. It writes them as ISO 8601. */
export function readerOf(
  pieces: readonly Piece[],
  kind: MomentKind,
  allows?: (moment: Moment, text: Uint8Array) => boolean,
): Spelling["read"] {
  const grammar = new CellGrammar(...pieces.map(({ parser }) => parser), eof);
  return (cell) => {
    const found = cell.split(grammar);
    if (!found) return false;
    moment.clear();
    for (let index = 0, at = cell.start; index < pieces.length; index++) {
      const { take, width } = pieces[index];
      const end = found.endOf(index);
      if (width !== undefined && end - at !== width) return false;
      if (end > at) take?.(moment, cell.text, at, end);
      at = end;
    }
    if (!moment.resolve() || allows?.(moment, cell.text) === false) return false;
    moment.write(kind, cell.text, cell.draft());
    return cell.adopt();
  };
}

/** All words share these. With `anyCase` a layout would have three times the parts, and verifying it holds up a request. */
const LETTERS = Object.fromEntries(
  [..."abcdefghijklmnopqrstuvwxyz"].map((one) => [one, anyOf(one, one.toUpperCase())]),
);
const spelled = (word: string): Parser => seq(...Array.from(word.toLowerCase(), (letter) => LETTERS[letter]));

/** One of these English words, in any letter case. */
export const anyWord = (...words: string[]): Parser =>
  oneOf(words.toSorted((a, b) => b.length - a.length).map(spelled));

const nonZero = range("1", "9");
const two = (tens: string, last = "9", first = "0"): Parser => seq(anyOf(tens), range(first, last));

/** Numbers of two digits, in their ranges. */
export const PAIRS = {
  month: choice(two("0", "9", "1"), two("1", "2")),
  day: choice(two("0", "9", "1"), two("12"), two("3", "1")),
  hour: choice(two("01"), two("2", "3")),
  minute: two("012345"),
};

const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
const short = (name: string): string => name.slice(0, 3);

/** Tells names by their first three letters, in any case. */
function indexAmong(names: readonly string[]): (text: Uint8Array, start: number) => number {
  const keyAt = (text: Uint8Array, at: number): number =>
    (text[at] << 16) | (text[at + 1] << 8) | text[at + 2] | 0x202020;
  const keys = names.map((name) => keyAt(Buffer.from(name), 0));
  return (text, start) => keys.indexOf(keyAt(text, start));
}
const [monthAt, weekdayAt] = [indexAmong(MONTHS), indexAmong(WEEKDAYS)];

/** A `%` directive: its piece, and how it writes a moment, for examples. */
export interface Directive {
  readonly parser: Parser;
  readonly piece: Piece;
  readonly write: (date: Date) => string;
  /** How many digits a number has with its leading zeros. */
  readonly width?: number;
}

function directive(parser: Parser, take: Piece["take"], write: Directive["write"]): Directive {
  return { parser, piece: piece(parser, take), write };
}

function numeric(
  parser: Parser,
  set: (moment: Moment, value: number) => unknown,
  get: (date: Date) => number,
  width = 2,
): Directive {
  const take: Piece["take"] = (into, text, start, end) => set(into, digitsIn(text, start, end));
  return { ...directive(parser, take, (date) => String(get(date)).padStart(width, "0")), width };
}

const weekdayOf = (date: Date): number => (date.getUTCDay() + 6) % 7;
const dayOfYear = (date: Date): number =>
  dayNumber(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()) - dayNumber(date.getUTCFullYear(), 1, 0);
const thursdayOf = (date: Date): Date => new Date(date.getTime() + (3 - weekdayOf(date)) * 86_400_000);

function monthName(shown: (name: string) => string): Directive {
  const take: Piece["take"] = (into, text, start) => {
    into.month = monthAt(text, start) + 1;
  };
  return directive(anyWord(...MONTHS, ...MONTHS.map(short), "Sept"), take, (date) => shown(MONTHS[date.getUTCMonth()]));
}

function weekdayName(shown: (name: string) => string): Directive {
  const take: Piece["take"] = (into, text, start) => {
    into.weekday = weekdayAt(text, start);
  };
  return directive(anyWord(...WEEKDAYS, ...WEEKDAYS.map(short)), take, (date) => shown(WEEKDAYS[weekdayOf(date)]));
}

const week = (weekRule: Moment["weekRule"], get: (date: Date) => number): Directive =>
  numeric(
    choice(two("01234"), two("5", "3"), digit),
    (into, value) => Object.assign(into, { week: value, weekRule }),
    get,
  );

const set =
  (
    part: "year" | "month" | "day" | "dayOfYear" | "weekday" | "hour" | "minute" | "second",
    adjust = (value: number) => value,
  ) =>
  (into: Moment, value: number): void => {
    into[part] = adjust(value);
  };

const takeZone: Piece["take"] = (into, text, start, end) => {
  // An offset says more than a name beside it, as in `+0100 GMT`.
  if (into.zoneEnd > into.zoneStart && !isDigit(text[end - 1])) return;
  into.zoneStart = start;
  into.zoneEnd = end;
};

/** As in Python and C, with English names. A number may leave out its leading zero. */
export const DIRECTIVES = {
  Y: numeric(count(4, digit), set("year"), (date) => date.getUTCFullYear(), 4),
  G: numeric(count(4, digit), set("year"), (date) => thursdayOf(date).getUTCFullYear(), 4),
  y: numeric(
    count(2, digit),
    set("year", (year) => year + (year < 69 ? 2000 : 1900)),
    (date) => date.getUTCFullYear() % 100,
  ),
  m: numeric(choice(PAIRS.month, nonZero), set("month"), (date) => date.getUTCMonth() + 1),
  b: monthName(short),
  B: monthName((name) => name),
  d: numeric(choice(PAIRS.day, seq(optional(char(" ")), nonZero)), set("day"), (date) => date.getUTCDate()),
  j: numeric(seq(digit, optional(digit), optional(digit)), set("dayOfYear"), dayOfYear, 3),
  a: weekdayName(short),
  A: weekdayName((name) => name),
  w: numeric(
    range("0", "6"),
    set("weekday", (day) => (day + 6) % 7),
    (date) => date.getUTCDay(),
    1,
  ),
  u: numeric(
    range("1", "7"),
    set("weekday", (day) => day - 1),
    (date) => weekdayOf(date) + 1,
    1,
  ),
  U: week("from Sunday", (date) => Math.floor((dayOfYear(date) + 6 - date.getUTCDay()) / 7)),
  W: week("from Monday", (date) => Math.floor((dayOfYear(date) + 6 - weekdayOf(date)) / 7)),
  V: week("iso", (date) => Math.ceil(dayOfYear(thursdayOf(date)) / 7)),
  H: numeric(choice(PAIRS.hour, digit), set("hour"), (date) => date.getUTCHours()),
  I: numeric(choice(PAIRS.month, nonZero), set("hour"), (date) => date.getUTCHours() % 12 || 12),
  p: directive(
    anyWord("am", "pm"),
    (into, text, _start, end) => {
      into.half = (text[end - 2] | 0x20) === 0x70 ? 12 : 0;
    },
    (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  ),
  M: numeric(choice(PAIRS.minute, digit), set("minute"), (date) => date.getUTCMinutes()),
  S: numeric(choice(PAIRS.minute, digit), set("second"), (date) => date.getUTCSeconds()),
  f: directive(
    takeWhile1(digit),
    (into, _text, start, end) => {
      into.fractionStart = start;
      into.fractionEnd = end;
    },
    (date) => String(date.getUTCMilliseconds()).padStart(3, "0"),
  ),
  z: directive(
    choice(char("Z"), seq(anyOf("+-"), PAIRS.hour, optional(seq(optional(char(":")), PAIRS.minute)))),
    takeZone,
    () => "+0000",
  ),
  // Other names, such as CST and IST, stand for several offsets.
  Z: directive(anyWord("UTC", "GMT", "Z"), takeZone, () => "UTC"),
} satisfies Record<string, Directive>;

export const gap = takeWhile1(`${SPACES}\t`);
