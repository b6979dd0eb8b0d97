import { encode } from "../../../../core/index.ts";
import { type Cell, type Draft, digitsIn, isDigit, ZERO } from "./cell.ts";

export type MomentKind = "date" | "time" | "datetime" | "yearmonth";

const [DASH, COLON, POINT, PLUS, T, Z] = encode("-:.+TZ");
const DAY = 86_400;

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
const MONTH_LENGTHS = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE = MONTH_LENGTHS.map((_, month) => MONTH_LENGTHS.slice(0, month).reduce((sum, days) => sum + days, 0));

const daysIn = (year: number, month: number): number => (month === 2 && isLeap(year) ? 29 : MONTH_LENGTHS[month]);

/** Days since 0001-01-01, which was a Monday. */
export function dayNumber(year: number, month: number, day: number): number {
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return 365 * past + leapDays + DAYS_BEFORE[month] + (month > 2 && isLeap(year) ? 1 : 0) + day - 1;
}

export const UNSET = -1;

/** What the parts of a cell have said about a date and a time. The defaults are those of `strptime`. */
export class Moment {
  year = 0;
  month = 0;
  day = 0;
  dayOfYear = 0;
  /** From 0 for Monday. */
  weekday = 0;
  week = 0;
  weekRule: "iso" | "from Monday" | "from Sunday" = "iso";
  hour = 0;
  /** 0 for AM and 12 for PM. */
  half = 0;
  minute = 0;
  second = 0;
  /** Where the digits of the second's fraction are, and the offset from UTC. */
  fractionStart = 0;
  fractionEnd = 0;
  zoneStart = 0;
  zoneEnd = 0;

  clear(): void {
    this.year = 1900;
    this.month = 1;
    this.day = this.dayOfYear = this.weekday = this.week = this.half = UNSET;
    this.hour = this.minute = this.second = 0;
    this.fractionStart = this.fractionEnd = this.zoneStart = this.zoneEnd = 0;
  }

  /** Works out the day and the hour, and says whether there is such a moment. */
  resolve(): boolean {
    if (this.half !== UNSET) {
      if (this.hour < 1 || this.hour > 12) return false;
      this.hour = (this.hour % 12) + this.half;
    }
    if ((this.week !== UNSET || this.dayOfYear !== UNSET) && !this.#findDay()) return false;
    if (this.day === UNSET) this.day = 1;
    if (this.year < 1 || this.year > 9999 || this.day > daysIn(this.year, this.month)) return false;
    return this.weekday === UNSET || this.weekday === dayNumber(this.year, this.month, this.day) % 7;
  }

  /** From its week or its number in the year. A month and a day that are given too must agree. */
  #findDay(): boolean {
    const { month, day } = this;
    if (day !== UNSET && this.weekday === UNSET) this.weekday = dayNumber(this.year, month, day) % 7;
    const found = this.week !== UNSET ? this.#findInWeek() : this.#findInYear(this.dayOfYear);
    return found && (day === UNSET || (day === this.day && month === this.month));
  }

  #findInWeek(): boolean {
    const newYear = dayNumber(this.year, 1, 1);
    const firstDay = this.weekRule === "from Sunday" ? 6 : 0;
    // The first week is the one that has 4 January, or else the first whole one.
    const inFirstWeek = newYear + (this.weekRule === "iso" ? 3 : 6);
    const weekStart = inFirstWeek - ((inFirstWeek + 7 - firstDay) % 7) + 7 * (this.week - 1);
    const days = weekStart - newYear + (this.weekday === UNSET ? 0 : (this.weekday + 7 - firstDay) % 7) + 1;
    if (this.weekRule !== "iso") return this.#findInYear(days);
    const length = dayNumber(this.year + 1, 1, 1) - newYear;
    const thursday = weekStart + 3 - newYear;
    if (thursday < 0 || thursday >= length) return false;
    if (days >= 1 && days <= length) return this.#findInYear(days);
    this.year += days < 1 ? -1 : 1;
    return this.#findInYear(newYear + days - dayNumber(this.year, 1, 1));
  }

  #findInYear(dayOfYear: number): boolean {
    for (this.month = 1, this.day = dayOfYear; this.month <= 12; this.day -= daysIn(this.year, this.month++))
      if (this.day <= daysIn(this.year, this.month)) return this.day >= 1;
    return false;
  }

  /** As ISO 8601. `text` is what the parts were read from. */
  write(kind: MomentKind, text: Uint8Array, draft: Draft): void {
    if (kind !== "time") {
      writePair(draft, Math.floor(this.year / 100));
      writePair(draft, this.year % 100);
      writePair(draft, this.month, DASH);
      if (kind !== "yearmonth") writePair(draft, this.day, DASH);
      if (kind !== "datetime") return;
      draft.byte(T);
    }
    writePair(draft, this.hour);
    writePair(draft, this.minute, COLON);
    writePair(draft, this.second, COLON);
    if (this.fractionEnd > this.fractionStart) draft.byte(POINT);
    draft.copy(text, this.fractionStart, this.fractionEnd);
    if (this.zoneEnd > this.zoneStart) this.#writeZone(text, draft);
  }

  #writeZone(text: Uint8Array, draft: Draft): void {
    const { zoneStart: start, zoneEnd: end } = this;
    if (!isDigit(text[end - 1])) draft.byte(Z);
    else {
      writePair(draft, digitsIn(text, start + 1, start + 3), text[start]);
      writePair(draft, digitsIn(text, start + 3, end), COLON);
    }
  }
}

function writePair(draft: Draft, value: number, before?: number): void {
  if (before !== undefined) draft.byte(before);
  draft.byte(ZERO + Math.floor(value / 10));
  draft.byte(ZERO + (value % 10));
}

const pairAt = (text: Uint8Array, at: number): number => 10 * text[at] + text[at + 1] - 11 * ZERO;
const yearAt = (text: Uint8Array, at: number): number => 100 * pairAt(text, at) + pairAt(text, at + 2);

/** The whole seconds from a fixed start to a value in ISO 8601. One without an offset counts as UTC. */
export function secondsOf(kind: MomentKind, { text, start, end }: Cell): number {
  const day = kind === "yearmonth" ? 1 : pairAt(text, start + 8);
  const midnight = kind === "time" ? 0 : DAY * dayNumber(yearAt(text, start), pairAt(text, start + 5), day);
  if (kind === "date" || kind === "yearmonth") return midnight;
  const time = kind === "time" ? start : start + 11;
  const local = midnight + 3600 * pairAt(text, time) + 60 * pairAt(text, time + 3) + pairAt(text, time + 6);
  const sign = text[end - 6] === PLUS ? 1 : text[end - 6] === DASH ? -1 : 0;
  return sign === 0 ? local : local - sign * (3600 * pairAt(text, end - 5) + 60 * pairAt(text, end - 2));
}

/** The digits of a value's fraction of a second, less the zeros at their end. They sort as text. */
export function fractionOf({ text, start, end }: Cell): string {
  let [fraction, zeros] = ["", ""];
  let at = start;
  while (at < end && text[at] !== POINT) at++;
  for (at++; at < end && isDigit(text[at]); at++) {
    zeros += text[at] - ZERO;
    if (text[at] !== ZERO) [fraction, zeros] = [fraction + zeros, ""];
  }
  return fraction;
}
