import { quote } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";

export const shown = (text: string): string => quote(shorten(text));

/** A name without what senders and their tools change freely: letter case, spaces, `_` and `-`. */
export const folded = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_-]/g, "");

/** `folded`, and without accents and punctuation either. It is for suggestions only. */
export const blurred = (name: string): string =>
  folded(name)
    .normalize("NFD")
    .replace(/[\p{M}\p{P}]/gu, "");

/** Longer names are compared by their beginnings. */
const COMPARED = 40;

/** The candidate that is likeliest to have been meant, if any is near. Each has the names it may go by. */
export function nearest<T>(
  name: string,
  candidates: readonly T[],
  namesOf: (candidate: T) => readonly string[],
): T | undefined {
  const wanted = blurred(name.slice(0, 4 * COMPARED)).slice(0, COMPARED);
  let [best, least]: [T | undefined, number] = [undefined, Math.max(1, Math.floor(wanted.length / 3)) + 1];
  for (const candidate of candidates)
    for (const written of namesOf(candidate)) {
      const other = blurred(written.slice(0, 4 * COMPARED)).slice(0, COMPARED);
      const extended = Math.min(wanted.length, other.length) >= 3 && (wanted.includes(other) || other.includes(wanted));
      const distance = Math.min(editDistance(wanted, other), extended ? 1.5 : least);
      if (distance < least && distance < wanted.length) [best, least] = [candidate, distance];
    }
  return best;
}

/** Insertions, deletions, changes, and swaps of neighbours. */
function editDistance(one: string, other: string): number {
  let before: number[] = [];
  let last = Array.from({ length: other.length + 1 }, (_, at) => at);
  for (let row = 1; row <= one.length; row++) {
    const next = [row];
    for (let at = 1; at <= other.length; at++) {
      const swapped = row > 1 && at > 1 && one[row - 1] === other[at - 2] && one[row - 2] === other[at - 1];
      const changed = last[at - 1] + (one[row - 1] === other[at - 1] ? 0 : 1);
      next[at] = Math.min(changed, last[at] + 1, next[at - 1] + 1, swapped ? before[at - 2] + 1 : changed);
    }
    [before, last] = [last, next];
  }
  return last[other.length];
}
