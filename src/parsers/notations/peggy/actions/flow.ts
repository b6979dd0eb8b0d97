import type { Element, Primary, Rule, Sequence } from "../syntax.ts";
import { ALTERED, asItem, asSpread, BOOLEAN, LIST, NULL, NUMBER, OBJECT, SHORT, TEXT } from "./kind.ts";
import { type Value, within } from "./value.ts";

/** A place in the grammar that has a value. */
export interface Point {
  /** All that the value may be, as the bits of kind.ts. */
  kind: number;
  /** The points whose values end up in this one. */
  readonly sources: Point[];
  /** Those of them that become this value, or some of its items, without a level of nesting. */
  readonly flatSources: Point[];
  readonly uses: { readonly target: Point; readonly transfer: Transfer }[];
}

type Transfer = (kind: number) => number;

const same: Transfer = (kind) => kind;
const nothing: Transfer = () => 0;

/** How values flow through a grammar, and the kind of value at each point, as a least fixed point. */
export class Flow {
  readonly points: Point[] = [];
  readonly #at = new Map<Value | Sequence | Primary, Point>();
  readonly #rules: ReadonlyMap<string, Point>;
  readonly #values: ReadonlyMap<Sequence, Value>;

  /** A sequence that is not among the `values` has been refused, and may be anything. */
  constructor(rules: readonly Rule[], values: ReadonlyMap<Sequence, Value>) {
    this.#values = values;
    this.#rules = new Map(rules.map(({ name }) => [name, this.#point(0)]));
    for (const { name, steps, alternatives } of rules)
      this.#choice([...steps, ...alternatives], this.#rules.get(name) as Point);

    // A point comes up again only when it has gained a bit, so this is linear.
    const changed = new Set(this.points);
    for (const point of changed) {
      changed.delete(point);
      for (const { target, transfer } of point.uses) {
        const kind = target.kind | transfer(point.kind);
        if (kind !== target.kind) changed.add(target);
        target.kind = kind;
      }
    }
  }

  at(place: Value | Sequence | Primary): Point {
    return this.#at.get(place) as Point;
  }

  #point(kind: number): Point {
    const point: Point = { kind, sources: [], flatSources: [], uses: [] };
    this.points.push(point);
    return point;
  }

  #choice(sequences: readonly Sequence[], point = this.#point(0)): Point {
    for (const sequence of sequences) flatInto(point, this.#sequence(sequence), same);
    return point;
  }

  #sequence(sequence: Sequence): Point {
    const elements = sequence.elements.map((element) => this.#element(element));
    const value = this.#values.get(sequence);
    const point = this.#point(value && spellsItsText(sequence, value) ? 0 : ALTERED);
    if (value) flatInto(point, this.#value(value, elements), same);
    this.#at.set(sequence, point);
    return point;
  }

  #element({ prefix, primary, suffix }: Element): Point {
    let point = this.#primary(primary);
    this.#at.set(primary, point);
    if (suffix === "?") point = flatInto(this.#point(NULL), point, same);
    else if (suffix) {
      const { bounds, delimiter } = suffix;
      if (delimiter) this.#choice(delimiter);
      const short = typeof bounds.min === "number" && bounds.min < 2;
      const list = this.#point(LIST | (short ? SHORT : 0) | (delimiter ? ALTERED : 0));
      point = into(list, point, (kind) => asItem(kind, true));
    }
    return prefix === null ? point : this.#point(prefix === "$" ? TEXT : NULL);
  }

  #primary(primary: Primary): Point {
    if (primary.type === "group") return this.#choice(primary.alternatives);
    if (primary.type === "reference") return this.#rules.get(primary.name) ?? this.#point(0);
    return this.#point(primary.type === "unsupported" ? 0 : TEXT);
  }

  #value(value: Value, elements: readonly Point[]): Point {
    const sources = "of" in value ? value.of.map((inner) => this.#value(inner, elements)) : [];
    const point = value.kind === "element" ? elements[value.index] : this.#point(ownKind(value));
    if (value.kind === "list") {
      const firstItem = value.of.findIndex(({ kind }) => kind !== "spread");
      for (const [index, source] of sources.entries()) {
        const leads = firstItem < 0 || index <= firstItem;
        if (value.of[index].kind === "spread") flatInto(point, source, (kind) => asSpread(kind, leads));
        else into(point, source, (kind) => asItem(kind, leads));
      }
    } else if (value.kind === "??") {
      flatInto(point, sources[0], (kind) => kind & ~NULL);
      flatInto(point, sources[1], same);
    } else if (value.kind === "spread") flatInto(point, sources[0], same);
    else for (const source of sources) into(point, source, nothing);
    this.#at.set(value, point);
    return point;
  }
}

function into(target: Point, source: Point, transfer: Transfer): Point {
  source.uses.push({ target, transfer });
  target.sources.push(source);
  return target;
}

function flatInto(target: Point, source: Point, transfer: Transfer): Point {
  target.flatSources.push(source);
  return into(target, source, transfer);
}

/** What a value is, whatever it is made of. */
function ownKind(value: Value): number {
  switch (value.kind) {
    case "literal":
      if (value.value === null) return NULL;
      return typeof value.value === "string" ? TEXT : typeof value.value === "number" ? NUMBER : BOOLEAN;
    case "list":
      return value.of.filter(({ kind }) => kind !== "spread").length < 2 ? LIST | SHORT : LIST;
    case "object":
    case "fromEntries":
      return OBJECT;
    case "Number":
    case "parseFloat":
    case "parseInt":
      return NUMBER;
    case "text":
    case "join":
    case "+":
    case "toLowerCase":
    case "toUpperCase":
    case "fromCharCode":
    case "fromCodePoint":
      return TEXT;
    case "element":
    case "spread":
    case "??":
      return 0;
  }
}

/** Whether the value holds all the text that the sequence matched, in order, provided that its elements do. */
function spellsItsText({ elements, action }: Sequence, value: Value): boolean {
  if (action || value.kind === "object") return value.kind === "text";
  const kept = new Set(within(value).map((inner) => inner.kind === "element" && inner.index));
  return elements.every(({ prefix }, index) => kept.has(index) || prefix === "&" || prefix === "!");
}
