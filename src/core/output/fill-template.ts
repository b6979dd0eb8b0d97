import type { Template } from "../grammar/template.ts";
import { assign } from "./objects.ts";

/** What a template is filled from. Its captures are the values from index `from` on, and `previous` is the one before. */
export interface Filling {
  readonly values: unknown[];
  from: number;
  start: number;
  /** Whether any `Spliced` has been made, and so may be among the values. */
  spliced: boolean;
  slice(start: number, end: number): string;
}

/** A list with other lists spread in it. It is flattened once, at the end: `[head, ...tail]` would copy at every level. */
class Spliced {
  readonly pieces: unknown[];

  constructor(pieces: unknown[]) {
    this.pieces = pieces;
  }
}

/** The value as a program may see it. */
export function settle(value: unknown): unknown {
  if (!(value instanceof Spliced)) return value;
  const items: unknown[] = [];
  for (const pending: unknown[] = [value]; pending.length > 0; ) {
    const piece = pending.pop();
    if (piece instanceof Spliced) pending.push(...piece.pieces.toReversed());
    else for (const item of piece as unknown[]) items.push(item);
  }
  return items;
}

/** The texts in a value, however its lists nest. Not `join`, which would copy a nested text again at every level. */
export function joined(value: unknown): string {
  let text = "";
  for (const pending = [settle(value)]; pending.length > 0; ) {
    const item = pending.pop();
    if (Array.isArray(item)) for (let index = item.length - 1; index >= 0; index--) pending.push(item[index]);
    else text += item ?? "";
  }
  return text;
}

/** The template's value, which may still have to be settled. */
export function fill(template: Template, filling: Filling): unknown {
  switch (template.kind) {
    case "fixed":
      return template.value;
    case "capture":
      return filling.values[filling.from + template.index];
    case "previous":
      return filling.values[filling.from - 1];
    case "matched":
      return filling.slice(filling.start, filling.values[filling.from + template.end] as number);
    case "object": {
      const object = {};
      for (const { key, value } of template.fields) assign(object, key, settle(fill(value, filling)));
      return object;
    }
    case "list": {
      const { items } = template;
      if (items.every((item) => item.kind !== "spread")) return items.map((item) => settle(fill(item, filling)));
      filling.spliced = true;
      return new Spliced(
        items.map((item) => (item.kind === "spread" ? fill(item.of, filling) : [settle(fill(item, filling))])),
      );
    }
    case "join":
      return joined(fill(template.of, filling));
    case "call":
      return template.apply(settle(fill(template.of, filling)), filling.start);
  }
}
