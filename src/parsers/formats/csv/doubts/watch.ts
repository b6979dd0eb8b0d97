import { countLines, decode, encode, quote, ROOT, type Tape } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import type { Ledger } from "../../../records/ledger.ts";
import { isLineEnd } from "../../../records/windows.ts";
import { SPACE } from "../cells.ts";
import type { Head } from "../head.ts";
import { RECORDS } from "../sample.ts";
import { endOfRecord } from "../scanner.ts";
import { DOUBTS, type Doubt, type Sightings, type Suspicions, TOTALS } from "./rows.ts";

/** The first three bytes of a text, with ASCII letters in lower case. */
const keyAt = (text: Uint8Array, at: number): number =>
  text[at] | (text[at + 1] << 8) | (text[at + 2] << 16) | 0x202020;

const TOTAL_KEYS = new Set(["grand", "Итого", "Всего", ...TOTALS].map((word) => keyAt(encode(word), 0)));

/** Most keys are ruled out by a look in this table, which is quicker than one in the set. */
const slotOf = (key: number): number => Math.imul(key, 0x9e3779b1) >>> 22;
const TOTAL_SLOTS = new Uint8Array(2 ** 10);
for (const key of TOTAL_KEYS) TOTAL_SLOTS[slotOf(key)] = 1;

const [HASH, SLASH, DASH] = [0x23, 0x2f, 0x2d];
/** With this bit set, a capital ASCII letter is a small one. */
const SMALL = 0x20;
const BYTE_ORDER_MARK = 0xef;
/** Reasons to look at a row: its first byte alone, or two that the header may begin with. */
const [ODD, LIKE_HEADER] = [1, 2];
/** More of a row than a warning quotes. */
const SHOWN_BYTES = 1024;

/** Picks out the rows worth a look by their first bytes, and shows them to the doubts. */
export class Watch {
  readonly #ledger: Ledger;
  readonly #head: Head;
  readonly #suspicions: Suspicions;
  /** Without quotes and spaces. */
  readonly #header: Uint8Array;
  /** The quote's byte. */
  readonly #mark: number;
  /** A row is looked at if its first two bytes, after any quote, have a bit in common here. */
  readonly #firsts = new Uint8Array(256);
  readonly #seconds = new Uint8Array(256).fill(ODD);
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
    const cases = (byte = 0): number[] => [byte | SMALL, byte & ~SMALL];
    for (const byte of cases(this.#header[0])) this.#firsts[byte] = LIKE_HEADER;
    for (const byte of [...cases(this.#header[1]), SPACE, mark]) this.#seconds[byte] |= LIKE_HEADER;
    for (const byte of [HASH, SLASH, DASH, BYTE_ORDER_MARK, SPACE, mark, head.dialect.delimiter.charCodeAt(0)])
      this.#firsts[byte] = ODD;
  }

  /** The next rows are on this tape, which holds the ledger's text from `base` up to `end`. */
  begin(tape: Tape, base: number, end: number, mayHaveBareQuotes: boolean): void {
    this.#tape = tape;
    this.#base = base;
    this.#end = end - base;
    this.#mayHaveBareQuotes = mayHaveBareQuotes;
  }

  /** Looks at the records from the entry `from` up to `to`, which have just been accepted and come after `row` others. */
  rows(from: number, to: number, row: number): void {
    if (from === to) return;
    const tape = this.#tape;
    const { text } = tape;
    const end = to < tape.after(ROOT) ? tape.startOf(to) : this.#end;
    this.#mayBeJoined =
      this.#head.width > 1 && countLines(tape, tape.startOf(from), end - 1) >= this.#ledger.count - row;
    const unusual = this.#mayHaveBareQuotes || this.#mayBeJoined;
    const view = new DataView(text.buffer, text.byteOffset, text.length);
    const [mark, firsts, seconds, lastWord] = [this.#mark | 0, this.#firsts, this.#seconds, text.length - 4];
    // This runs for every row of every table, so most are passed over on sight of one word.
    for (let record = from; record < to; record = tape.after(record)) {
      row++;
      const start = tape.startOf(record);
      const word = start <= lastWord ? view.getInt32(start, true) : SPACE;
      const label = (word & 0xff) === mark ? word >> 8 : word;
      if ((firsts[label & 0xff] & seconds[(label >> 8) & 0xff]) | TOTAL_SLOTS[slotOf((label & 0xffffff) | 0x202020)])
        this.#lookAtStart(record, row);
      if (unusual) this.#lookAtQuotes(record, row);
    }
  }

  #lookAtStart(record: number, row: number): void {
    const [{ text }, mark] = [this.#tape, this.#mark];
    const start = this.#tape.startOf(record);
    const first = text[start];
    if (first === HASH || ((first === SLASH || first === DASH) && text[start + 1] === first))
      this.#show("with a sign", record, row);
    const headerStart = this.#header.length > 2 ? this.#header[0] | SMALL : -1;
    if (
      (text[first === mark ? start + 1 : start] | SMALL) === headerStart
        ? this.#isHeader(start)
        : first === BYTE_ORDER_MARK && this.#isHeader(start + 3)
    )
      this.#show("like the header", record, row);
    const delimiter = this.#head.dialect.delimiter.charCodeAt(0);
    let label = start;
    while (text[label] === mark || text[label] === delimiter || text[label] === SPACE) label++;
    if (label + 2 < text.length && TOTAL_KEYS.has(keyAt(text, label))) this.#show("like a total", record, row);
  }

  /** Whether the line from `at` on is the header, but for its quotes, spaces and capitals. */
  #isHeader(at: number): boolean {
    const [header, { text }, mark] = [this.#header, this.#tape, this.#mark];
    for (let matched = 0; matched < header.length; at++)
      if (text[at] !== mark && text[at] !== SPACE && (text[at] | SMALL) !== (header[matched++] | SMALL)) return false;
    while (text[at] === mark || text[at] === SPACE) at++;
    return header.length > 0 && isLineEnd(text[at]);
  }

  #lookAtQuotes(record: number, row: number): void {
    const tape = this.#tape;
    if (this.#mayHaveBareQuotes) this.#show("with a bare quote", record, row);
    if (!this.#mayBeJoined) return;
    const start = tape.startOf(record);
    const end = endOfRecord(tape, record, this.#end);
    if (countLines(tape, start, end) > 0 && this.#isFullLine(start, 1) && this.#isFullLine(end - 1, -1))
      this.#show("of several lines", record, row);
  }

  /** Whether there are delimiters enough for a row between `at` and the nearest line end in one direction. */
  #isFullLine(at: number, step: 1 | -1): boolean {
    const { text } = this.#tape;
    const delimiter = this.#head.dialect.delimiter.charCodeAt(0);
    let wanted = this.#head.width - 1;
    for (; wanted > 0 && !isLineEnd(text[at]); at += step) if (text[at] === delimiter) wanted--;
    return wanted === 0;
  }

  #show(shown: Doubt["shown"], record: number, row: number): void {
    const tape = this.#tape;
    const start = tape.startOf(record);
    const end = endOfRecord(tape, record, this.#end);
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
