const MAX_CHARACTERS = 48;

/** What XML forbids, what cannot be seen, and what would reorder its neighbours. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** A name or a literal, cut to fit a box. It is not yet escaped. */
export function label(text: string): string {
  const characters = [...text.slice(0, 2 * MAX_CHARACTERS + 2)];
  const cut = characters.length > MAX_CHARACTERS ? [...characters.slice(0, MAX_CHARACTERS - 1), "…"] : characters;
  return cut.join("").replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** The width of a label in a monospaced font, in columns. */
export const columns = (text: string): number => [...text].length + (text.match(WIDE)?.length ?? 0);
