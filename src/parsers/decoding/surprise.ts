import { FAMILY_NAMES, type Language, LETTERS } from "./letters.ts";

/*
 * How unlikely a text is, in bits: each bit halves the odds. Text read in the wrong encoding has rare letters, and has
 * them in odd places: a sign within a word, a capital after a small letter, two scripts side by side.
 */

/** `latin` is an accented letter, `alphabetic` one of another alphabet, and `asian` a Chinese, Japanese or Korean one. */
type Kind = "gap" | "ascii" | "latin" | "alphabetic" | "asian" | "sign";

/** The bits for a kind of character, by the kind before it. A `gap` is an apostrophe, or ASCII other than a letter. */
const AFTER: Record<Kind, Record<Kind, number>> = {
  gap: { gap: 0, ascii: 0, latin: 4, alphabetic: 1, asian: 1, sign: 3 },
  ascii: { gap: 2, ascii: 0, latin: 2, alphabetic: 12, asian: 7, sign: 5 },
  latin: { gap: 2, ascii: 0, latin: 4, alphabetic: 12, asian: 12, sign: 6 },
  alphabetic: { gap: 2, ascii: 12, latin: 12, alphabetic: 0, asian: 12, sign: 6 },
  asian: { gap: 1, ascii: 6, latin: 12, alphabetic: 12, asian: 0, sign: 4 },
  sign: { gap: 1, ascii: 2, latin: 5, alphabetic: 2, asian: 2, sign: 4 },
};

/** ASCII has its price too, since an East Asian character can take in a byte of it. */
const ASCII_BITS = 4;
const USUAL_SIGNS = /[\xa0€£°§©®™²³µ½×«»‘’“”„–—…•·¿¡ºª´№،؟\u3000-\u301f・！（），：；？～]/;
const SIGN_BITS = { usual: 4, other: 10 };
/** For a letter that its language's list lacks. */
const STRANGER_BITS = { latin: 11, alphabetic: 14, asian: 13 };
const NAME_BITS = 9;
/** Lists of names mix languages, so a letter may come from another one of the same encoding. */
const BORROWED_BITS = 5;
/** Icelandic has few speakers, and has its own letters just where windows-1254 has those of Turkish. */
const RARITY: Partial<Record<Language, number>> = { icelandic: 4 };

const ODDITIES: [pattern: RegExp, bits: number][] = [
  // A capital after a small letter, a small letter after capitals, and a word in capitals.
  [/(?<=\p{Ll})(?![A-Z])\p{Lu}|(?<=[^\P{Ll}a-z])[A-Z]/gu, 9],
  [/(?<=\p{Lu}{2})(?!ß)\p{Ll}(?<![A-Z]{2}[a-z])/gu, 8],
  [/(?<!\p{L})\p{Lu}{2}(?<![A-Z]{2})/gu, 3],
  // What cannot be pronounced.
  [/(?<=[aeiouyáéí])[èìòøæ](?=[aeiouáéí])|(?<!\p{L})[èìòùæ](?=[aeiou])|(?<=[^\P{L}aeiouyáéíóúöæ])þ/giu, 5],
  [/[бвгджзклмнпрстфхцчшщ](?:й|[бвгджзклмнпрстфхцчшщ]{3})|[аеиоуыэюя](?:[ъыь]|[аеиоуэ]{2})/giu, 5],
  // A sign within a word.
  [/(?<=\p{LC})[^\p{L}\p{M}\0-\x7f\xa0´·’–—](?=\p{LC})/gu, 7],
  // A letter that only ends words, within one, and a letter or mark that cannot begin one.
  [/[ךםןףץςةى](?=\p{L})|(?<![\p{L}\p{M}])[ъыьЪЫЬðßςةาะ\p{M}]/gu, 8],
];

function kindOf(character: string): Kind {
  if (character === "’") return "gap";
  if (character < "\x80") return /[A-Za-z]/.test(character) ? "ascii" : "gap";
  if (character < "\xc0" || !/[\p{L}\p{M}]/u.test(character) || /\p{Lm}(?<![ーｰ々ๆـ])|ƒ/u.test(character))
    return "sign";
  return character < "\u0300" ? "latin" : character < "\u3000" ? "alphabetic" : "asian";
}

const known = new Map<Language, Map<string, number>>();

function bitsByLetter(language: Language): Map<string, number> {
  let table = known.get(language);
  if (!table) {
    const tiers = LETTERS[language].split(" ");
    const total = tiers.reduce((sum, letters, tier) => sum + letters.length / 2 ** tier, 0);
    table = new Map(tiers.flatMap((letters, tier) => [...letters].map((letter) => [letter, tier + Math.log2(total)])));
    for (const letter of FAMILY_NAMES[language] ?? "")
      table.set(letter, Math.min(table.get(letter) ?? Infinity, NAME_BITS));
    known.set(language, table);
  }
  return table;
}

/** The bits of `text` in whichever of the languages suits it best. */
export function surprise(text: string, languages: readonly Language[]): number {
  let bits = ODDITIES.reduce((sum, [pattern, each]) => sum + each * (text.match(pattern)?.length ?? 0), 0);
  const seen = new Map<string, { kind: Kind; count: number }>();
  let before: Kind = "gap";
  for (const character of text) {
    const entry = seen.get(character) ?? { kind: kindOf(character), count: 0 };
    if (entry.count++ === 0) seen.set(character, entry);
    bits += AFTER[before][entry.kind];
    before = entry.kind;
  }

  const tables = languages.map(bitsByLetter);
  const sums = languages.map((language) => RARITY[language] ?? 0);
  for (const [character, { kind, count }] of seen) {
    if (kind === "gap" || kind === "ascii") bits += count * ASCII_BITS;
    else if (kind === "sign") bits += count * (USUAL_SIGNS.test(character) ? SIGN_BITS.usual : SIGN_BITS.other);
    else {
      const letter = character === "İ" ? "ı" : character.toLowerCase();
      const own = tables.map((table) => table.get(letter) ?? STRANGER_BITS[kind]);
      const borrowed = Math.min(STRANGER_BITS[kind], BORROWED_BITS + Math.min(...own));
      for (const [index, each] of own.entries()) sums[index] += count * Math.min(each, borrowed);
    }
  }
  return bits + Math.min(...sums);
}
