import { components, isCycle } from "../../../../core/index.ts";
import type { Sequence } from "../syntax.ts";
import type { Flow, Point } from "./flow.ts";
import { LIST } from "./kind.ts";
import { optionalBefore } from "./templates.ts";
import { Refusal, type Value, within } from "./value.ts";

/** How often one character may be copied on its way into the value. */
const MAX_COPIES = 32;

const AGAIN = "again at each level of the recursion, which takes quadratic time";

/**
 * Keeps the building of values linear. Labels are used once, and joins and spreads do not copy, so the danger is in
 * what does copy: `text()`, a change of case, and `??` on an array. None may take in its own result.
 */
export function growthCheck(
  flow: Flow,
  values: ReadonlyMap<Sequence, Value>,
): (sequence: Sequence, isStep: boolean) => void {
  const copiesArray = (value: Value, sequence: Sequence): boolean =>
    value.kind === "??" && (flow.at(value).kind & LIST) !== 0 && !optionalBefore(value, sequence, flow);

  const own = new Map<Point, number>();
  for (const [sequence, value] of values) {
    own.set(flow.at(sequence), within(value).filter(isText).length);
    for (const inner of within(value))
      if (changesCase(inner) || copiesArray(inner, sequence)) own.set(flow.at(inner), 1);
  }
  const copies = new Map<Point, number>();
  for (const component of components(flow.points, ({ sources }) => sources)) {
    const before = component.flatMap(({ sources }) => sources).reduce((a, b) => Math.max(a, copies.get(b) ?? 0), 0);
    for (const point of component) copies.set(point, before + (own.get(point) ?? 0));
  }
  const recursive = inCycles(flow.points, ({ sources }) => sources);
  const spreadInItself = inCycles(flow.points, ({ flatSources }) => flatSources);

  return (sequence, isStep) => {
    const all = within(values.get(sequence) as Value);
    const text = all.find(isText);
    if (text && recursive.has(flow.at(sequence)))
      throw new Refusal(text.at, `text() would keep the same text ${AGAIN}: keep either the text or the parts`);
    for (const value of all) {
      const point = flow.at(value);
      const converts = !["text", "list", "spread", "object", "+", "join"].includes(value.kind);
      if ((rereads(value) && recursive.has(point)) || (isStep && converts && within(value).some(isText)))
        throw new Refusal(
          value.at,
          `${value.kind} would read the same text ${AGAIN}: apply it in a rule around this one`,
        );
      if (copiesArray(value, sequence) && spreadInItself.has(point))
        throw new Refusal(value.at, `?? would copy the array ${AGAIN}: put the ? on the label's own item`);
    }
    const copier = all.find((value) => isText(value) || changesCase(value) || copiesArray(value, sequence));
    if (copier && (copies.get(flow.at(sequence)) as number) > MAX_COPIES)
      throw new Refusal(copier.at, `the same text would be copied more than ${MAX_COPIES} times`);
  };
}

const isText = ({ kind }: Value): boolean => kind === "text";
const changesCase = ({ kind }: Value): boolean => kind === "toLowerCase" || kind === "toUpperCase";
/** It reads all of a text and gives a text, so a recursion can bring it the same input again. */
const rereads = (value: Value): boolean =>
  changesCase(value) || value.kind === "fromCharCode" || value.kind === "fromCodePoint";

const inCycles = (points: readonly Point[], next: (point: Point) => readonly Point[]): Set<Point> =>
  new Set(components(points, next).flatMap((component) => (isCycle(component, next) ? component : [])));
