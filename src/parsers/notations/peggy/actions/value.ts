import type { Sequence } from "../syntax.ts";

/** What a sequence gives. `at` is an index into its action's source. */
export type Value = { readonly at: number } & (
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  /** The value of one of the sequence's elements. */
  | { readonly kind: "element"; readonly index: number }
  | { readonly kind: "text" }
  | { readonly kind: "list"; readonly of: readonly Value[] }
  /** Only directly in a list. */
  | { readonly kind: "spread"; readonly of: readonly [Value] }
  | { readonly kind: "object"; readonly keys: readonly string[]; readonly of: readonly Value[] }
  | { readonly kind: "join"; readonly of: readonly [Value] }
  | { readonly kind: "+"; readonly of: readonly Value[] }
  | { readonly kind: "??"; readonly of: readonly [Value, Value] }
  | { readonly kind: Conversion; readonly of: readonly [Value] }
);

export type NumberConversion = "Number" | "parseFloat" | "parseInt";

/** The functions that an action may call, by their names in JavaScript. */
export type Conversion =
  NumberConversion | "toLowerCase" | "toUpperCase" | "fromCharCode" | "fromCodePoint" | "fromEntries";

export const isNumberConversion = (kind: Value["kind"]): kind is NumberConversion =>
  kind === "Number" || kind === "parseFloat" || kind === "parseInt";

/** The value and all those it is made of. */
export const within = (value: Value): Value[] => [value, ...("of" in value ? value.of.flatMap(within) : [])];

/** Something in an action that is not understood, or that could not be built safely. */
export class Refusal extends Error {
  readonly at: number;

  constructor(at: number, message: string) {
    super(message);
    this.at = at;
  }
}

/** With no action, a sequence gives what is plucked, or else an object of its labels, or else everything. */
export function implicitValue({ elements }: Sequence): Value {
  const all = [...elements.keys()].filter((at) => elements[at].primary.type !== "lowHalf" || elements[at].label);
  const plucked = all.filter((index) => elements[index].plucked);
  const labelled = plucked.length > 0 ? [] : all.filter((index) => elements[index].label !== null);
  const kept = [plucked, labelled].find((some) => some.length > 0) ?? all;
  const of = kept.map((index): Value => ({ kind: "element", index, at: 0 }));
  if (kept === labelled) return { kind: "object", keys: kept.map((index) => `${elements[index].label}`), of, at: 0 };
  return of.length === 1 ? of[0] : { kind: "list", of, at: 0 };
}
