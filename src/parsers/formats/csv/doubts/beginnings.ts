// How a doubtful row may begin. Every row of every table meets these tests, so they read a few bytes and make no string.
import { encode, Sieve } from "../../../../core/index.ts";
import { SPACE } from "../cells.ts";
import { TOTALS } from "./rows.ts";

export const [HASH, SLASH, DASH] = [0x23, 0x2f, 0x2d];
export const BYTE_ORDER_MARK = 0xef;
/** With this bit set, a capital ASCII letter is a small one. */
export const SMALL = 0x20;

const IN_WORD = Array.from({ length: 256 }, (_, byte) => byte >= 0x80 || /\w/.test(String.fromCharCode(byte)));

/** A hash of the word at `at`, the same in any case of ASCII. No word of a total is longer than this reads. */
function wordAt(text: Uint8Array, at: number, delimiter = -1): number {
  let hash = 0;
  for (const end = at + 16; at < end && IN_WORD[text[at]] && text[at] !== delimiter; at++)
    hash = (31 * hash + (text[at] | SMALL)) & 0xffffff;
  return hash;
}

/** Beyond ASCII a capital is not its small letter less one bit, so each way to write a word is listed. */
const TOTAL_WORDS = ["grand", ...TOTALS]
  .flatMap((word) => [word, word[0].toUpperCase() + word.slice(1), word.toUpperCase()])
  .map((word) => encode(word));
const TOTAL_HASHES = new Set(TOTAL_WORDS.map((word) => wordAt(word, 0)));

/** Whether the first word of the row at `at` may be that of a total. */
export function mayBeTotal(text: Uint8Array, at: number, mark: number, delimiter: number): boolean {
  while (text[at] === mark || text[at] === delimiter || text[at] === SPACE) at++;
  return TOTAL_HASHES.has(wordAt(text, at, delimiter));
}

const cases = (byte: number): number[] => [byte | SMALL, byte & ~SMALL];
const totals = new Map(
  TOTAL_WORDS.map((word) => [...word.subarray(0, 3)].map(cases)).map((start) => [start.join(), start]),
);
const IN_ANY_TABLE = new Sieve().with(
  [[HASH, BYTE_ORDER_MARK]],
  [[SLASH], [SLASH]],
  [[DASH], [DASH]],
  ...totals.values(),
);

/** Picks the rows that may begin with a sign, with a total's label, or as the header does. */
export function sieveFor(header: Uint8Array, mark: number, delimiter: number): Sieve {
  // A label may come after empty cells, and the header may have quotes and spaces between its letters.
  const gaps = mark < 0 ? [SPACE] : [SPACE, mark];
  return IN_ANY_TABLE.with([[...gaps, delimiter]], [cases(header[0] ?? 0), [...cases(header[1] ?? 0), ...gaps]]);
}
