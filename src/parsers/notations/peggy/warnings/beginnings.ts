import { type CharSet, type Part, span } from "../../../../core/index.ts";

/** A text with one character from each set. If `exact`, the part's match ends where it does. */
export interface Beginning {
  readonly sets: readonly CharSet[];
  readonly exact: boolean;
}

/** Past these limits, less is known, so fewer warnings are given and never a false one. */
const MAX_BEGINNINGS = 16;
const MAX_LENGTH = 24;
const MAX_DEPTH = 200;

const NO_TEXT: Beginning = { sets: [], exact: true };
const ANYTHING: Beginning = { sets: [], exact: false };

/** The texts with which a part's matches begin, from both sides. */
export interface Bounds {
  /** Whenever it matches, the input begins with one of these. */
  readonly needed: readonly Beginning[];
  /** Whenever the input begins with one of these, it matches. */
  readonly enough: readonly Beginning[];
}

const UNKNOWN: Bounds = { needed: [ANYTHING], enough: [] };

const loose = ({ sets }: Beginning): Beginning => ({ sets, exact: false });
const only = (sets: readonly CharSet[]): Bounds => ({
  needed: [{ sets: sets.slice(0, MAX_LENGTH), exact: sets.length <= MAX_LENGTH }],
  enough: sets.length <= MAX_LENGTH ? [{ sets, exact: true }] : [],
});

/** Works out parts' bounds, each once. */
export class Beginnings {
  readonly #known = new Map<Part, Bounds>();

  ofSequence(parts: readonly Part[], depth = 0): Bounds {
    let [needed, enough]: (readonly Beginning[])[] = [[NO_TEXT], [NO_TEXT]];
    for (const part of parts) {
      // One that has run to an unknown place is enough only if nothing after it can fail.
      const open = part.mayFail ? [] : enough.filter(({ exact }) => !exact);
      if (![...needed, ...enough].some(({ exact }) => exact)) {
        enough = open;
        continue;
      }
      const next = this.#of(part, depth + 1);
      const longer = [...needed.filter(({ exact }) => !exact), ...extended(needed, next.needed)];
      needed = longer.length > MAX_BEGINNINGS || longer.some(isTooLong) ? needed.map(loose) : longer;
      enough = [...open, ...extended(enough, next.enough).filter((each) => !isTooLong(each))].slice(0, MAX_BEGINNINGS);
    }
    return { needed, enough };
  }

  #of(part: Part, depth: number): Bounds {
    if (!this.#known.has(part) && depth <= MAX_DEPTH) {
      this.#known.set(part, UNKNOWN);
      this.#known.set(part, this.#workOut(part, depth));
    }
    return this.#known.get(part) ?? UNKNOWN;
  }

  #workOut({ node, children }: Part, depth: number): Bounds {
    switch (node.kind) {
      case "set":
        return only([node.set]);
      case "literal":
        return only(Array.from(node.text.slice(0, 2 * MAX_LENGTH + 4), (each) => one(each.codePointAt(0) as number)));
      case "loop":
        return { needed: [ANYTHING], enough: [ANYTHING] };
      case "look":
        return { needed: [NO_TEXT], enough: [] };
      case "choice":
        return either(children.map((child) => this.#of(child, depth + 1)));
      default:
        // All the other nodes of a grammar file run their children in turn.
        return children.length === 1 ? this.#of(children[0], depth + 1) : this.ofSequence(children, depth);
    }
  }
}

function either(alternatives: readonly Bounds[]): Bounds {
  const needed = alternatives.flatMap((each) => each.needed);
  // An earlier alternative may match instead, and end elsewhere.
  const lengths = new Set(needed.map(({ sets, exact }) => (exact ? sets.length : NaN)));
  const endsAlike = lengths.size === 1 && !lengths.has(NaN);
  const enough = alternatives.flatMap((each, index) =>
    index === 0 || endsAlike ? each.enough : each.enough.map(loose),
  );
  return { needed: needed.length > MAX_BEGINNINGS ? [ANYTHING] : needed, enough: enough.slice(0, MAX_BEGINNINGS) };
}

const extended = (some: readonly Beginning[], next: readonly Beginning[]): Beginning[] =>
  some.flatMap((first) =>
    first.exact ? next.map(({ sets, exact }) => ({ sets: [...first.sets, ...sets], exact })) : [],
  );

const isTooLong = ({ sets }: Beginning): boolean => sets.length > MAX_LENGTH;
const one = (point: number): CharSet => span(point, point);

/** Whether every character of one set is in another. */
export function isSubset(small: CharSet, large: CharSet): boolean {
  let at = 0;
  for (let index = 0; index < small.length; index += 2) {
    while (at < large.length && large[at + 1] < small[index + 1]) at += 2;
    if (at === large.length || large[at] > small[index]) return false;
  }
  return true;
}
