import {
  anyOf,
  char,
  choice,
  count,
  lookahead,
  notFollowedBy,
  oneOf,
  optional,
  type Parser,
  seq,
  string,
  takeWhile1,
} from "../../../../core/index.ts";
import { digit } from "../../../formats/numbers.ts";
import { type Cell, CellGrammar, digitsIn } from "./cell.ts";
import { asWritten, type Convention, type FieldType, type Spelling } from "./field-type.ts";
import { type Format, withOtherOrder } from "./format.ts";
import { fractionOf, type Moment, type MomentKind, secondsOf } from "./moment.ts";
import { anyWord, DIRECTIVES, type Directive, gap, PAIRS, type Piece, piece, readerOf } from "./strptime.ts";

const [dash, colon] = [char("-"), char(":")];
const year = seq(notFollowedBy(string("0000")), count(4, digit));
const byFour = choice(seq(anyOf("02468"), anyOf("048")), seq(anyOf("13579"), anyOf("26")));
const leapYear = choice(seq(digit, digit, notFollowedBy(string("00")), byFour), seq(byFour, string("00")));
const pastMonthsEnd = oneOf(["02-29", "02-30", "02-31", "04-31", "06-31", "09-31", "11-31"].map((day) => string(day)));
const isoDate = choice(
  seq(year, dash, notFollowedBy(pastMonthsEnd), PAIRS.month, dash, PAIRS.day),
  seq(lookahead(year), leapYear, string("-02-29")),
);
const clock = seq(PAIRS.hour, colon, PAIRS.minute, colon, PAIRS.minute);
const fraction = seq(char("."), takeWhile1(digit));
const offset = choice(char("Z"), seq(anyOf("+-"), PAIRS.hour, colon, PAIRS.minute));

/** For each kind, its ISO 8601 as far as the seconds: as a format, and as a grammar. */
const ISO_STARTS: Record<MomentKind, readonly [format: string, grammar: Parser]> = {
  date: ["%Y-%m-%d", isoDate],
  time: ["%H:%M:%S", clock],
  datetime: ["%Y-%m-%dT%H:%M:%S", seq(isoDate, char("T"), clock)],
  yearmonth: ["%Y-%m", seq(year, dash, PAIRS.month)],
};
const isTimed = (kind: MomentKind): boolean => kind === "time" || kind === "datetime";

/** The standard's default spelling. Such a cell is its own value. */
function iso(kind: MomentKind): Spelling {
  const [, start] = ISO_STARTS[kind];
  return asWritten(new CellGrammar(isTimed(kind) ? seq(start, optional(fraction), optional(offset)) : start));
}

const ISO = { date: iso("date"), time: iso("time"), datetime: iso("datetime"), yearmonth: iso("yearmonth") };

/** Most formats only spell out ISO 8601. This is the grammar of the cells that are then their own values. */
function isoIn(kind: MomentKind, { text }: Format): CellGrammar | undefined {
  const [format, start] = ISO_STARTS[kind];
  const rest = text.startsWith(format) && (isTimed(kind) ? /^(\.%f)?(Z|%z)?$/ : /^$/).exec(text.slice(format.length));
  if (!rest) return undefined;
  const zone = rest[2] === "Z" ? char("Z") : offset;
  return new CellGrammar(seq(start, rest[1] ? fraction : seq(), rest[2] ? zone : seq()));
}

// What spreadsheets and people write. Years have four digits, since a century would be a guess.

const { Y, m, d, b, a, H, M, S, f, p, z, Z } = DIRECTIVES;
const perhaps = (parser: Parser, directive?: Directive): Piece => piece(optional(parser), directive?.piece.take);
const ahead = (before: Parser, next: Parser): Piece => perhaps(seq(before, lookahead(next)));

const sign = piece(choice(seq(char("."), optional(gap)), anyOf("/-")));
const betweenWords = perhaps(choice(seq(anyOf(",."), optional(gap)), anyOf("/-"), gap));
const ordinal = perhaps(anyWord("st", "nd", "rd", "th"));
const weekday = perhaps(seq(a.parser, optional(anyOf(",.")), gap), a);
const twoDigits = (pair: Parser, directive: Directive): Piece => piece(pair, directive.piece.take);

const UNMISTAKABLE_DATES = [
  [Y.piece, sign, m.piece, sign, d.piece],
  [weekday, d.piece, ordinal, betweenWords, b.piece, betweenWords, Y.piece],
  [
    weekday,
    b.piece,
    betweenWords,
    d.piece,
    ordinal,
    piece(choice(seq(char(","), optional(gap)), anyOf("/-"), gap)),
    Y.piece,
  ],
];
const ORDERED_DATES = { dmy: [d.piece, sign, m.piece, sign, Y.piece], mdy: [m.piece, sign, d.piece, sign, Y.piece] };
const MONTHS = [
  [Y.piece, piece(anyOf("/-")), m.piece],
  // A spreadsheet takes 2024.10 for a number, and saves it as 2024.1.
  [Y.piece, sign, twoDigits(PAIRS.month, m)],
  [m.piece, sign, Y.piece],
  [b.piece, betweenWords, Y.piece],
];

const zone = choice(z.parser, Z.parser);
const TIME = [
  H.piece,
  piece(seq(colon, PAIRS.minute, notFollowedBy(digit)), M.piece.take),
  perhaps(seq(colon, PAIRS.minute, choice(seq(anyOf(".,"), lookahead(digit)), notFollowedBy(digit))), S),
  perhaps(f.parser, f),
  perhaps(seq(optional(gap), p.parser), p),
  ahead(gap, zone),
  perhaps(zone, z),
];
/** `09:00-17:00` is from nine to five, and no time with an offset. After a `T` it is ISO 8601, and has one. */
const notARange = notFollowedBy(
  seq(H.parser, colon, PAIRS.minute, optional(gap), optional(seq(p.parser, optional(gap))), dash),
);
const TIME_ALONE = [piece(notARange), ...TIME];
const beforeTime = piece(choice(char("T"), seq(optional(char(",")), gap, notARange)));

/** Spreadsheets and data frames add 00:00 to a date. Any other time would be lost. */
const isMidnight = (
  { hour, minute, second, fractionStart, fractionEnd, zoneStart, zoneEnd }: Moment,
  text: Uint8Array,
): boolean => hour + minute + second + digitsIn(text, fractionStart, fractionEnd) === 0 && zoneStart === zoneEnd;

type Layout = readonly Piece[];

/** Layouts are shared among the types, and so are their grammars. */
const readers = new WeakMap<Layout, Partial<Record<MomentKind, Spelling["read"]>>>();

function readerFor(kind: MomentKind, layout: Layout): Spelling["read"] {
  const known = readers.get(layout) ?? {};
  known[kind] ??= readerOf(layout, kind, kind === "date" ? isMidnight : undefined);
  readers.set(layout, known);
  const read = known[kind];
  // A grammar is verified when it is first tried, and these are the largest. A mere date should not wait for them.
  return layout.includes(beforeTime) ? (cell) => hasColon(cell) && read(cell) : read;
}

const COLON = 0x3a;

function hasColon({ text, start, end }: Cell): boolean {
  for (let at = end - 1; at >= start; at--) if (text[at] === COLON) return true;
  return false;
}

function firstOf(kind: MomentKind, layouts: readonly Layout[], convention?: Convention): Spelling {
  const reads = layouts.map((layout) => readerFor(kind, layout));
  function read(cell: Cell): boolean {
    for (let at = 0; at < reads.length; at++) if (reads[at](cell)) return true;
    return false;
  }
  return { convention, read };
}

const COMPACT_DATE = [Y.piece, twoDigits(PAIRS.month, m), twoDigits(PAIRS.day, d)];
const TIMED = new Map(
  [ORDERED_DATES.dmy, ORDERED_DATES.mdy, ...UNMISTAKABLE_DATES, COMPACT_DATE].map((date) => [
    date,
    [...date, beforeTime, ...TIME],
  ]),
);
const withTime = (date: Piece[]): Layout => TIMED.get(date) as Layout;

function asSaved(kind: MomentKind, format?: Format | "any"): Spelling[] {
  const any = format === "any";
  if (kind === "time") return [firstOf(kind, [TIME_ALONE])];
  if (kind === "yearmonth") return [firstOf(kind, MONTHS)];
  return (["dmy", "mdy"] as const).map((order) => {
    const dates = [ORDERED_DATES[order], ...UNMISTAKABLE_DATES, ...(any ? [COMPACT_DATE] : [])];
    const timed = dates.map(withTime);
    const layouts = kind === "date" ? [...dates, ...timed] : any ? [...timed, ...dates] : timed;
    return firstOf(kind, [...layouts, ...(format && !any ? inOrder(format, order) : [])], order);
  });
}

/** A format can be written in either order, so a cell does not prove the format's own just by fitting it. */
function inOrder(format: Format, order: Convention): Layout[] {
  const own = orderOf(format);
  return own ? [(own === order ? format : withOtherOrder(format)).pieces] : [];
}

const DATE_AND_TIME = [UNMISTAKABLE_DATES[0], withTime(UNMISTAKABLE_DATES[0])];
const YEAR_FIRST = { date: DATE_AND_TIME, datetime: DATE_AND_TIME, time: [TIME], yearmonth: MONTHS };

/** Whether day or month comes first, in a format that another could be mistaken for. */
function orderOf({ letters }: Format): Convention | undefined {
  const order = letters.replace(/[^dmYy]/g, "");
  return order.startsWith("dm") ? "dmy" : order.startsWith("md") ? "mdy" : undefined;
}

const KINDS = {
  date: { noun: "a date", example: "2024-01-31", valueSchema: { type: "string", format: "date" } },
  // JSON Schema's formats `time` and `date-time` demand an offset, which these need not have.
  time: { noun: "a time", example: "09:05:00", valueSchema: { type: "string", pattern: "^\\d{2}:\\d{2}:\\d{2}" } },
  datetime: {
    noun: "a date and time",
    example: "2024-01-31T09:05:00",
    valueSchema: { type: "string", pattern: "^\\d{4}-\\d{2}-\\d{2}T\\d{2}:\\d{2}:\\d{2}" },
  },
  yearmonth: { noun: "a month", example: "2024-01", valueSchema: { type: "string", pattern: "^\\d{4}-\\d{2}$" } },
};

function toDate(kind: MomentKind, value: string): Date {
  const full = kind === "time" ? `2024-01-31T${value}` : value;
  return new Date(/T[^+\-Z]*$/.test(full) ? `${full}Z` : full);
}

export function momentType(kind: MomentKind, format?: Format | "any"): FieldType {
  const { noun, example, valueSchema } = KINDS[kind];
  const declared = format === "any" ? undefined : format;
  const spell = declared && ((value: string): string => declared.write(toDate(kind, value)));
  const own = declared && {
    read: readerOf(declared.pieces, kind),
    verbatim: isoIn(kind, declared),
    convention: orderOf(declared),
  };
  return {
    name: kind,
    expected: `${noun} such as ${spell?.(example) ?? example}`,
    own: own ?? ISO[kind],
    saved: asSaved(kind, format),
    anySpelling: format === "any",
    value: "text",
    identity: isTimed(kind) ? (value) => `${secondsOf(kind, value)}.${fractionOf(value)}` : undefined,
    compareTo(bound) {
      const [seconds, fraction] = [secondsOf(kind, bound), fractionOf(bound)];
      return (value) => secondsOf(kind, value) - seconds || compareTexts(fractionOf(value), fraction);
    },
    readConstant: firstOf(kind, YEAR_FIRST[kind]).read,
    spell,
    example,
    valueSchema,
  };
}

const compareTexts = (one: string, other: string): number => (one === other ? 0 : one < other ? -1 : 1);
