import { createRequire } from "node:module";
import type Chardet from "chardet";
import { firstInvalid } from "../../core/index.ts";
import { encodingNamed } from "./encodings.ts";
import { findUtf8Within } from "./mixed.ts";
import { decodePiece } from "./transcode.ts";

const chardet = (): typeof Chardet => createRequire(import.meta.url)("chardet");

/** How much of the sample is weighed. It keeps a guess within a few milliseconds. */
const SAMPLE_BYTES = 600;

const WESTERN = "windows-1252";
const OLDER_WESTERN = ["macintosh", "ibm850"];

/** Commonest first, which settles ties. */
const CANDIDATES = [
  WESTERN,
  ...["windows-1250", "windows-1251", "windows-1254", "shift_jis", "gb18030", "euc-kr", "big5", "euc-jp"],
  ...["windows-1253", "windows-1255", "windows-1256", "windows-1257", "windows-874"],
  ...[...OLDER_WESTERN, "iso-8859-2", "koi8-r", "ibm866", "iso-8859-5"],
];

/** What text looks like when it is read in the wrong encoding. */
const ODDITIES = [
  // A sign inside a word, or one of those that stand where other encodings have letters.
  /(?<=\p{L})[^\p{L}\p{M}\0-\x7f\xa0\xad´·’–—…\u3000-\u303f\u30fb\uff01-\uff60](?=\p{L})/gu,
  /[¤¦¨¯¸ˆ˜ˇ˘˙˛˝ƒ‡\u2500-\u259f\uff61-\uff9f]|[¡¿£¥¹³¼¾±¶‚‹›](?=\p{Ll}{2})|(?<=\p{Ll}{2})[¡¿¹¼¾±¶‚]/gu,
  // A capital after a small letter.
  /(?<=\p{Ll})(?![A-Z])\p{Lu}|(?<=[^\P{Ll}a-z])[A-Z]/gu,
  // Two scripts in one word.
  /(?<=[A-Za-z])[^\P{L}\p{sc=Latin}ªºµ]|[^\P{L}\p{sc=Latin}ªºµ](?=[a-z])/gu,
  // A run of accented letters and signs, or a word of nothing else.
  /(?<=[\xa1-\u024f\u2010-\u2122]{2})[\xa1-\u024f](?![a-z])|(?<![\p{L}\d])[\xc0-\u024f]{2}(?!\p{L})/gu,
];

const oddness = (text: string): number => ODDITIES.reduce((sum, odd) => sum + (text.match(odd)?.length ?? 0), 0);

/** The letters beyond ASCII of the languages that windows-1252 serves, and of those it is mistaken for. */
const ALPHABETS: Record<string, RegExp> = {
  [WESTERN]:
    /^([àâçèéêëîïôùûüœ]+|[äöüßé]+|[áéíñóúüç]+|[àáâãçéêíóôõú]+|[àèéìòùíóúïç]+|[åäöæøéü]+|(?=.*[áæéíóú])[áæðéíóöúýþ]+)?$/,
  "windows-1250": /^([áčďéěíňóřšťúůýž]+|[ąćęłńóśźż]+|[áéíóöőúüű]+|[čćđšž]+|[ăâîşţ]+|[áäčďéíĺľňóôŕšťúýž]+)$/,
  "windows-1254": /^[âçğıöşü]+$/,
  "windows-1257": /^(?=.*[šžųāī])([ąčęėįšųūž]+|[āčēģīķļņšūž]+)$/,
};

const isOneLanguage = (text: string, encoding: string): boolean =>
  ALPHABETS[encoding]?.test(text.toLowerCase().replace(/[a-z\P{Ll}]/gu, "")) ?? false;

/**
 * The likeliest encoding of text that stops being UTF-8 at `invalid`, or `undefined` if none fits. It is UTF-8 still
 * when the bad bytes are the exception. chardet needs running prose, which tables seldom have, so it only chooses among
 * the encodings in which the text looks least odd.
 */
export function guessEncoding(sample: Buffer): string | undefined {
  if (isMostlyUtf8(sample)) return "utf-8";
  const likeliest = likeliestCodePage(sample);
  return likeliest && findUtf8Within(sample.subarray(0, firstInvalid(sample)), likeliest) !== undefined
    ? "utf-8"
    : likeliest;
}

function likeliestCodePage(window: Buffer): string | undefined {
  const sample = foreignWords(window);
  const readings = CANDIDATES.map((encoding) => ({ encoding, text: decodePiece(sample, encoding) }))
    .filter(({ text }) => !/[\ufffd\x80-\x9f\p{Co}]/u.test(text))
    .map((reading) => ({ ...reading, odd: oddness(reading.text) }));
  const least = Math.min(...readings.map(({ odd }) => odd));
  // A long sample has a few odd spots in its own encoding too.
  const plausible = readings.filter(({ odd }) => odd <= least + Math.floor(sample.length / 200));
  const western = plausible.find(({ encoding }) => encoding === WESTERN);
  // Western lists mix languages: one letter that would suit another alphabet (`è` as `č`) is no reason to leave them.
  const alphabetic = plausible.find(
    (reading) =>
      isOneLanguage(reading.text, reading.encoding) &&
      (!western || reading === western || new Set([...reading.text].filter((c, i) => c !== western.text[i])).size > 1),
  );
  // Failing those, the encodings that DOS and old Macs had for the same languages.
  const older = plausible.find(
    ({ encoding, text }) => OLDER_WESTERN.includes(encoding) && isOneLanguage(text, WESTERN),
  );
  const names = plausible.map(({ encoding }) => encoding);
  return (
    (alphabetic ?? western ?? older)?.encoding ?? detected(sample).find((name) => names.includes(name)) ?? names[0]
  );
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
function isMostlyUtf8(window: Buffer): boolean {
  const text = window.toString();
  const bad = text.match(/\ufffd/g)?.length ?? 0;
  return (text.match(/[^\0-\x7f\ufffd]/gu)?.length ?? 0) > bad;
}

/** The words that are not all ASCII. It splits at bytes below `@`, which only GB18030 has within a character. */
function foreignWords(window: Buffer): Buffer {
  const words = window.toString("latin1").split(/[\0-/:-?]+/);
  const foreign = new Set(words.filter((word) => /[\x80-\xff]/.test(word)));
  return Buffer.from(`${[...foreign].join(" ")} `.slice(0, SAMPLE_BYTES), "latin1");
}

/** chardet names the ISO encoding wherever its Windows relative has the same letters. */
const RELATIVES: Record<string, string> = {
  "iso-8859-2": "windows-1250",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
};

const detected = (sample: Buffer): string[] =>
  chardet()
    .analyse(sample)
    .flatMap(({ name }) => encodingNamed(name) ?? [])
    .flatMap((name) => (name in RELATIVES ? [RELATIVES[name], name] : name));
