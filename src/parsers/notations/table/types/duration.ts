import { char, eof, notFollowedBy, optional, type Parser, repeat, seq, takeWhile1 } from "../../../../core/index.ts";
import { digit } from "../../../formats/numbers.ts";
import { type Cell, CellGrammar } from "./cell.ts";
import { asWritten, type FieldType } from "./field-type.ts";
import { fractionOf } from "./moment.ts";

/** So few that the seconds add up exactly. */
const digits = repeat(digit, { min: 1, max: 10 });
const amount = (unit: string, number: Parser = digits): Parser => optional(seq(number, char(unit)));
const decimal = seq(digits, optional(seq(char("."), takeWhile1(digit))));
const time = seq(char("T"), notFollowedBy(eof), amount("H"), amount("M"), amount("S", decimal));

/** XML Schema's duration. */
const DURATION = new CellGrammar(
  seq(optional(char("-")), char("P"), notFollowedBy(eof), amount("Y"), amount("M"), amount("D"), optional(time)),
);

const DAY = 86_400;
/** Over the 400 years in which the calendar repeats. */
const MEAN_MONTH = (146_097 * DAY) / 4800;

/** Months have no fixed length, so they are counted apart from seconds. */
function measure(value: Cell): { months: number; seconds: number; fraction: string } {
  const [date, clock = ""] = String(value).split("T");
  const of = (part: string, unit: string): number => {
    const [before, after] = part.split(unit);
    return after === undefined ? 0 : Number.parseInt(before.split(/[A-Z]/).at(-1) ?? "", 10);
  };
  const sign = date.startsWith("-") ? -1 : 1;
  return {
    months: sign * (12 * of(date, "Y") + of(date, "M")),
    seconds: sign * (DAY * of(date, "D") + 3600 * of(clock, "H") + 60 * of(clock, "M") + of(clock, "S")),
    fraction: `${sign < 0 && fractionOf(value) ? "-" : ""}0.${fractionOf(value)}`,
  };
}

export const durationType: FieldType = {
  name: "duration",
  expected: "a duration such as P1DT2H30M",
  own: asWritten(DURATION),
  value: "text",
  identity: (value) => Object.values(measure(value)).join(),
  compareTo(bound) {
    const limit = measure(bound);
    return (value) => {
      const { months, seconds, fraction } = measure(value);
      return (
        (months - limit.months) * MEAN_MONTH + (seconds - limit.seconds) + (Number(fraction) - Number(limit.fraction))
      );
    };
  },
  example: "PT1H30M",
  valueSchema: { type: "string", pattern: "^-?P" },
};
