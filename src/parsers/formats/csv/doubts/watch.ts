import { countLines, decode, quote, ROOT, type Sieve, type Tape } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import type { Ledger } from "../../../records/ledger.ts";
import { isLineEnd } from "../../../records/windows.ts";
import { SPACE } from "../cells.ts";
import type { Head } from "../head.ts";
import { RECORDS } from "../sample.ts";
import { endOfRecord } from "../scanner.ts";
import { BYTE_ORDER_MARK, DASH, HASH, mayBeTotal, SLASH, SMALL, sieveFor } from "./beginnings.ts";
import { DOUBTS, type Doubt, type Sightings, type Suspicions } from "./rows.ts";

/** More of a row than a warning quotes. */
const SHOWN_BYTES = 1024;

/** Picks out the rows worth a look by their first bytes, and shows them to the doubts. */
export class Watch {
  readonly #ledger: Ledger;
  readonly #head: Head;
  readonly #suspicions: Suspicions;
  /** Without quotes and spaces. */
  readonly #header: Uint8Array;
  /** The bytes of the quote and of the delimiter. */
  readonly #mark: number;
  readonly #delimiter: number;
  readonly #sieve: Sieve;
  /** The rows of the tape that the sieve has picked and that are still to come, the last first. */
  #picked: number[] = [];
  /** A row of the tape, and its number. */
  #counted = { record: 0, row: 0 };
  #tape!: Tape;
  #base = 0;
  #end = 0;
  #mayHaveBareQuotes = false;
  #mayBeJoined = false;

  constructor(ledger: Ledger, head: Head, header: Uint8Array, suspicions: Suspicions) {
    this.#ledger = ledger;
    this.#head = head;
    this.#suspicions = suspicions;
    const mark = head.dialect.quote === "" ? -1 : head.dialect.quote.charCodeAt(0);
    const end = head.width > 1 ? header.findLastIndex((byte) => !isLineEnd(byte)) + 1 : 0;
    this.#mark = mark;
    this.#header = header.filter((byte, at) => at < end && byte !== mark && byte !== SPACE);
    this.#delimiter = head.dialect.delimiter.charCodeAt(0);
    this.#sieve = sieveFor(this.#header, mark, this.#delimiter);
  }

  /** The next rows are on this tape, which holds the ledger's text from `base` up to `end`. */
  begin(tape: Tape, base: number, end: number, mayHaveBareQuotes: boolean): void {
    this.#tape = tape;
    this.#base = base;
    this.#end = end - base;
    this.#mayHaveBareQuotes = mayHaveBareQuotes;
    this.#picked = this.#sieve.pick(tape, this.#mark).reverse();
  }

  /** Looks at the records from the entry `from` up to `to`, which have just been accepted and come after `row` others. */
  rows(from: number, to: number, row: number): void {
    if (from === to) return;
    const tape = this.#tape;
    const picked = this.#picked;
    this.#counted = { record: from, row: row + 1 };
    while (picked.length > 0 && picked[picked.length - 1] < to) {
      const record = picked.pop() as number;
      if (record >= from) this.#lookAtStart(record);
    }

    const end = to < tape.after(ROOT) ? tape.startOf(to) : this.#end;
    this.#mayBeJoined =
      this.#head.width > 1 && countLines(tape, tape.startOf(from), end - 1) >= this.#ledger.count - row;
    if (!this.#mayHaveBareQuotes && !this.#mayBeJoined) return;
    this.#counted = { record: from, row: row + 1 };
    for (let record = from; record < to; record = tape.after(record)) this.#lookAtQuotes(record);
  }

  #numberOf(record: number): number {
    const counted = this.#counted;
    for (; counted.record < record; counted.row++) counted.record = this.#tape.after(counted.record);
    return counted.row;
  }

  #lookAtStart(record: number): void {
    const [{ text }, mark] = [this.#tape, this.#mark];
    const start = this.#tape.startOf(record);
    const first = text[start];
    if (first === HASH || ((first === SLASH || first === DASH) && text[start + 1] === first))
      this.#show("with a sign", record);
    const headerStart = this.#header.length > 2 ? this.#header[0] | SMALL : -1;
    if (
      (text[first === mark ? start + 1 : start] | SMALL) === headerStart
        ? this.#isHeader(start)
        : first === BYTE_ORDER_MARK && this.#isHeader(start + 3)
    )
      this.#show("like the header", record);
    if (mayBeTotal(text, start, mark, this.#delimiter)) this.#show("like a total", record);
  }

  /** Whether the line from `at` on is the header, but for its quotes, spaces and capitals. */
  #isHeader(at: number): boolean {
    const [header, { text }, mark] = [this.#header, this.#tape, this.#mark];
    for (let matched = 0; matched < header.length; at++)
      if (text[at] !== mark && text[at] !== SPACE && (text[at] | SMALL) !== (header[matched++] | SMALL)) return false;
    while (text[at] === mark || text[at] === SPACE) at++;
    return header.length > 0 && isLineEnd(text[at]);
  }

  #lookAtQuotes(record: number): void {
    const tape = this.#tape;
    if (this.#mayHaveBareQuotes) this.#show("with a bare quote", record);
    if (!this.#mayBeJoined) return;
    const start = tape.startOf(record);
    const end = endOfRecord(tape, record, this.#end);
    if (countLines(tape, start, end) > 0 && this.#isFullLine(start, 1) && this.#isFullLine(end - 1, -1))
      this.#show("of several lines", record);
  }

  /** Whether there are delimiters enough for a row between `at` and the nearest line end in one direction. */
  #isFullLine(at: number, step: 1 | -1): boolean {
    const { text } = this.#tape;
    let wanted = this.#head.width - 1;
    for (; wanted > 0 && !isLineEnd(text[at]); at += step) if (text[at] === this.#delimiter) wanted--;
    return wanted === 0;
  }

  #show(shown: Doubt["shown"], record: number): void {
    const tape = this.#tape;
    const start = tape.startOf(record);
    const end = endOfRecord(tape, record, this.#end);
    const row = this.#numberOf(record);
    const text = (): string => decode(tape.text, start, Math.min(end, start + SHOWN_BYTES));
    const seen = { tape, record, end, head: this.#head, isEarly: row < RECORDS, text };
    for (let index = 0; index < DOUBTS.length; index++) {
      if (DOUBTS[index].shown !== shown || !DOUBTS[index].fits(seen)) continue;
      this.#suspicions[index] ??= {
        count: 0,
        lastRow: 0,
        place: this.#ledger.places.of(this.#base + start),
        text: quote(shorten(text())),
      };
      const sightings = this.#suspicions[index] as Sightings;
      sightings.count++;
      sightings.lastRow = row;
    }
  }
}
