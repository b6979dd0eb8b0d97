const SHOWN = 60;

/** As much of a sender's text as a message quotes. */
export function shorten(text: string): string {
  const characters = [...text.slice(0, 2 * SHOWN + 2)];
  return characters.length > SHOWN ? `${characters.slice(0, SHOWN).join("")}…` : text;
}
