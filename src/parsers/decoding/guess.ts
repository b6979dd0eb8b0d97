import { isUtf8 } from "node:buffer";
import { firstInvalid } from "../../core/index.ts";
import { codecFor } from "./codecs.ts";
import type { Language } from "./letters.ts";
import { findUtf8Within } from "./mixed.ts";
import { surprise } from "./surprise.ts";
import { decodePiece } from "./transcode.ts";

/** How much of the sample's words is weighed. It keeps a guess within a few milliseconds. */
const WEIGHED_BYTES = 600;

const WESTERN: Language[] = [
  "french",
  "german",
  "dutch",
  "spanish",
  "portuguese",
  "italian",
  "swedish",
  "danish",
  "finnish",
  "icelandic",
];
const CENTRAL: Language[] = ["polish", "czech", "slovak", "hungarian", "croatian", "romanian"];

/** `rarity` is in bits: with each, an encoding is taken to be half as common as windows-1252. */
const CANDIDATES: [encoding: string, rarity: number, languages: Language[]][] = [
  ["windows-1252", 0, WESTERN],
  ["windows-1250", 4, CENTRAL],
  ["windows-1251", 3, ["russian", "ukrainian", "bulgarian", "serbian"]],
  ["windows-1254", 4, ["turkish"]],
  ["shift_jis", 3, ["japanese"]],
  ["gb18030", 2, ["simplifiedChinese"]],
  ["euc-kr", 3, ["korean"]],
  ["big5", 4, ["traditionalChinese"]],
  ["euc-jp", 7, ["japanese"]],
  ["windows-1253", 6, ["greek"]],
  ["windows-1255", 6, ["hebrew"]],
  ["windows-1256", 6, ["arabic", "persian"]],
  ["windows-1257", 7, ["lithuanian", "latvian"]],
  ["windows-874", 6, ["thai"]],
  ["macintosh", 6, WESTERN],
  ["ibm850", 6, WESTERN],
  ["iso-8859-2", 7, CENTRAL],
  ["koi8-r", 7, ["russian"]],
  ["ibm866", 7, ["russian"]],
  ["iso-8859-5", 10, ["russian"]],
];

/**
 * East Asian encodings keep their signs and their few thousand everyday characters together, so the first two bytes show
 * whether a character is one of those.
 */
const IS_EVERYDAY: Record<string, (lead: number, trail: number) => boolean> = {
  shift_jis: (lead) => lead <= 0x98,
  "euc-jp": (lead) => lead >= 0xa1 && lead <= 0xcf,
  gb18030: (lead, trail) => trail >= 0xa1 && ((lead >= 0xa1 && lead <= 0xa3) || (lead >= 0xb0 && lead <= 0xd7)),
  "euc-kr": (lead, trail) => trail >= 0xa1 && ((lead >= 0xa1 && lead <= 0xa3) || (lead >= 0xb0 && lead <= 0xc8)),
  big5: (lead) => lead >= 0xa1 && lead <= 0xc6,
};
const SELDOM_USED_BITS = 5;

/**
 * The likeliest encoding of a sample, or `undefined` if none fits. It is UTF-8 still when the bad bytes are the
 * exception, or come after text that is plainly UTF-8.
 */
export function guessEncoding(sample: Buffer): string | undefined {
  if (isMostlyUtf8(sample)) return "utf-8";
  const likeliest = leastSurprising(foreignWords(sample));
  const valid = sample.subarray(0, firstInvalid(sample));
  return likeliest && findUtf8Within(valid, likeliest) !== undefined ? "utf-8" : likeliest;
}

function leastSurprising(words: Buffer): string | undefined {
  let best: { encoding?: string; bits: number } = { bits: Number.POSITIVE_INFINITY };
  for (const [encoding, rarity, languages] of CANDIDATES) {
    const text = decodePiece(words, encoding);
    if (/[\ufffd\x80-\x9f\p{Co}]/u.test(text)) continue;
    const bits = rarity + surprise(text, languages) + SELDOM_USED_BITS * countSeldomUsed(words, encoding);
    if (bits < best.bits) best = { encoding, bits };
  }
  return best.encoding;
}

function countSeldomUsed(words: Buffer, encoding: string): number {
  const isEveryday = IS_EVERYDAY[encoding];
  if (!isEveryday) return 0;
  const { width } = codecFor(encoding);
  let count = 0;
  for (let at = 0; at < words.length; at += width(words, at))
    if (width(words, at) > 1 && !isEveryday(words[at], words[at + 1])) count++;
  return count;
}

/** Enough of a word to judge a guess by. */
const WORD_REACH = 24;

/** How the first word that is not UTF-8 reads. A few words can fool the guess, but not the person who wrote them. */
export function firstForeignWord(sample: Buffer, encoding: string): string {
  const invalid = firstInvalid(sample);
  const inWord = (at: number): boolean => sample[at] >= 0x40 && Math.abs(at - invalid) <= WORD_REACH;
  let [start, end] = [invalid, invalid];
  while (inWord(start - 1)) start--;
  while (inWord(end)) end++;
  return decodePiece(sample.subarray(start, end), encoding);
}

/** Other encodings form a well-made UTF-8 sequence now and then, by chance. */
function isMostlyUtf8(sample: Buffer): boolean {
  const text = sample.toString();
  const bad = text.match(/\ufffd/g)?.length ?? 0;
  return (text.match(/[^\0-\x7f\ufffd]/gu)?.length ?? 0) > bad;
}

/** The words that are not UTF-8. It splits at bytes below `@`, which only GB18030 has within a character. */
function foreignWords(sample: Buffer): Buffer {
  const words = sample.toString("latin1").split(/[\0-/:-?]+/);
  const foreign = new Set(words.filter((word) => !isUtf8(Buffer.from(word, "latin1"))));
  // The spaces show that the last word is whole, which it may not be where the sample stops.
  const end = words.at(-1) === "" ? "   " : "";
  return Buffer.from(`${[...foreign].join(" ")}${end}`.slice(0, WEIGHED_BYTES), "latin1");
}
