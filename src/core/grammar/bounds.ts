import { choiceOf, EMPTY, loopOf, muted, type Node, sequenceOf } from "./node.ts";

/** Up to this many optional items are written out one inside another, which needs no backtracking. */
const UNROLLED = 16;

/** From `min` to `max` of `repeated`. Bounds are expanded by halving, into O(log max) shared nodes. */
export function repeatOf(repeated: Node, min: number, max: number, separator?: Node): Node {
  const item = expand(repeated, min, max, separator && muted(separator));
  return { kind: "repeat", item, repeated, separator, min, max };
}

function expand(item: Node, min: number, max: number, separator?: Node): Node {
  if (max === 0) return EMPTY;
  if (separator) {
    const some = sequenceOf(item, expand(sequenceOf(separator, item), Math.max(min - 1, 0), max - 1));
    return min === 0 ? choiceOf(some, EMPTY) : some;
  }
  const exactly = cached((count): Node => {
    if (count <= 1) return count === 1 ? item : EMPTY;
    const half = exactly(Math.floor(count / 2));
    return count % 2 ? sequenceOf(half, half, item) : sequenceOf(half, half);
  });
  const upTo = cached((count): Node => {
    if (count === 0) return EMPTY;
    const block = count <= UNROLLED ? 1 : 2 ** (count.toString(2).length - 1);
    return choiceOf(sequenceOf(exactly(block), upTo(count - block)), upTo(block - 1));
  });
  if (min === max) return exactly(min);
  const rest = max === Infinity ? loopOf(item) : upTo(max - min);
  return min === 0 ? rest : sequenceOf(exactly(min), rest);
}

function cached(make: (count: number) => Node): (count: number) => Node {
  const made = new Map<number, Node>();
  return (count) => {
    if (!made.has(count)) made.set(count, make(count));
    return made.get(count) as Node;
  };
}
