/** A set of code points, as the sorted places where membership flips: `[48, 58]` is the digits. */
export type CharSet = readonly number[];

export const CODE_POINT_END = 0x110000;

/** From `first` to `last`, both included. */
export const span = (first: number, last: number): CharSet => [first, last + 1];

export const SURROGATES: CharSet = span(0xd800, 0xdfff);

/** Each run of the set as `[first, last]`. */
export function spansOf(set: CharSet): [number, number][] {
  return Array.from({ length: set.length / 2 }, (_, index) => [set[2 * index], set[2 * index + 1] - 1]);
}

export function union(sets: readonly CharSet[]): CharSet {
  const flips: number[] = [];
  for (const [first, last] of sets.flatMap(spansOf).sort((a, b) => a[0] - b[0])) {
    const end = flips.at(-1) ?? -1;
    if (first > end) flips.push(first, last + 1);
    else flips[flips.length - 1] = Math.max(end, last + 1);
  }
  return flips;
}

export function invert(set: CharSet): CharSet {
  const opened = set[0] === 0 ? set.slice(1) : [0, ...set];
  return opened.at(-1) === CODE_POINT_END ? opened.slice(0, -1) : [...opened, CODE_POINT_END];
}

export const without = (set: CharSet, removed: CharSet): CharSet => invert(union([invert(set), removed]));

export const sizeOf = (set: CharSet): number => spansOf(set).reduce((sum, [first, last]) => sum + last - first + 1, 0);

export const charsOf = (text: string): CharSet =>
  union(Array.from(text, (char) => char.codePointAt(0) as number).map((point) => span(point, point)));

export function has(set: CharSet, point: number): boolean {
  let [low, high] = [0, set.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (set[middle] <= point) low = middle + 1;
    else high = middle;
  }
  return (low & 1) === 1;
}
