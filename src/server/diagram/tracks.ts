import type { Expression } from "../../core/index.ts";
import { columns, label } from "./label.ts";
import { railroad, type Track } from "./library.ts";

/** In pixels. A sequence wider than a row goes on in the row below. */
const COLUMN = 8;
const PADDING = 20;
const ROW = 520;

/** How many more expressions may be drawn. Each one drawn takes one. */
export interface Budget {
  left: number;
}

/** The recursion is safe: an outline names whatever is nested deeply. */
export function trackOf(expression: Expression, budget: Budget): Track {
  budget.left--;
  switch (expression.kind) {
    case "terminal":
      return box(railroad.Terminal, isAny(expression) ? "any character" : expression.text);
    case "reference":
      return box(railroad.NonTerminal, expression.name);
    case "sequence":
      return expression.items.length === 0 ? railroad.Skip() : inRows(tracksOf(expression.items, budget));
    case "choice":
      return railroad.Choice(0, ...tracksOf(expression.items, budget));
    case "lookahead":
      if (expression.negated && isAny(expression.item)) return railroad.Comment("end of input");
      return railroad.Group(trackOf(expression.item, budget), expression.negated ? "not ahead" : "ahead");
    case "repeat": {
      const { item, min, max, separator } = expression;
      if (max === 0) return railroad.Skip();
      if (separator && max > 1 && !isShort(separator)) {
        return trackOf(unrolled(expression, separator), budget);
      }
      const once = trackOf(item, budget);
      const some = max === 1 ? once : railroad.OneOrMore(once, wayBack(min, max, separator, budget));
      return min === 0 ? railroad.Optional(some) : some;
    }
  }
}

const isAny = (expression: Expression): boolean => expression.kind === "terminal" && expression.text === ".";

const isBox = ({ kind }: Expression): boolean => kind === "terminal" || kind === "reference";

const isShort = (expression: Expression): boolean =>
  isBox(expression) ||
  (expression.kind === "sequence" && expression.items.length <= 3 && expression.items.every(isBox));

const reversed = (expression: Expression): Expression =>
  expression.kind === "sequence" ? { ...expression, items: expression.items.toReversed() } : expression;

/** A loop's way back is travelled from right to left, which is too hard to follow for a long separator. */
function unrolled({ item, min, max }: Expression & { kind: "repeat" }, separator: Expression): Expression {
  const next: Expression = { kind: "sequence", items: [separator, item] };
  const rest: Expression = { kind: "repeat", item: next, min: Math.max(min - 1, 0), max: max - 1 };
  const some: Expression = { kind: "sequence", items: [item, rest] };
  return min > 0 ? some : { kind: "repeat", item: some, min: 0, max: 1 };
}

function tracksOf(items: readonly Expression[], budget: Budget): Track[] {
  const tracks: Track[] = [];
  for (const item of items) {
    if (budget.left <= 0) return [...tracks, railroad.Comment(`${items.length - tracks.length} more not drawn`)];
    tracks.push(trackOf(item, budget));
  }
  return tracks;
}

function box(make: (text: string) => Track, text: string): Track {
  const shown = label(text);
  return Object.assign(make(shown), { width: columns(shown) * COLUMN + PADDING });
}

function inRows(tracks: Track[]): Track {
  const rows: Track[][] = [];
  let width = Infinity;
  for (const track of tracks) {
    if (width + track.width > ROW) {
      rows.push([]);
      width = 0;
    }
    rows[rows.length - 1].push(track);
    width += track.width + PADDING;
  }
  const sequences = rows.map((row) => railroad.Sequence(...row));
  return sequences.length === 1 ? sequences[0] : railroad.Stack(...sequences);
}

function wayBack(min: number, max: number, separator: Expression | undefined, budget: Budget): Track | undefined {
  const between = separator && trackOf(reversed(separator), budget);
  if (min <= 1 && max === Infinity) return between;
  const range = min === max ? `${min}` : max === Infinity ? `${min} or more` : `${Math.max(min, 1)} to ${max}`;
  const times = railroad.Comment(`${range} times`);
  return between ? railroad.Sequence(between, times) : times;
}
