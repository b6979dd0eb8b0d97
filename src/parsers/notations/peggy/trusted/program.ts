/**
 * A trusted grammar's captures are a flat program for a stack machine, in the order in which Peggy would run it.
 * So recognition runs no code, and running the code needs no recursion. Each item of the program is one of:
 *
 *     a number       an offset in bytes, at which a frame of values opens
 *     an `Operation` that makes one value of the innermost frame; the offset at which its match ends comes next
 *     anything else  a value, which has no action in it and joins the innermost frame
 */
export class Operation {
  readonly effect: Effect;
  /** It leaves the frame open, with the result in it: a step of a left-recursive rule. */
  readonly isStep: boolean;

  constructor(effect: Effect, isStep = false) {
    this.effect = effect;
    this.isStep = isStep;
  }
}

export type Effect =
  /** An array of the values at these indexes, or of every `stride`th. */
  | { readonly kind: "list"; readonly slots: readonly number[] }
  | { readonly kind: "every"; readonly stride: number }
  | { readonly kind: "pick"; readonly slot: number }
  | { readonly kind: "text" }
  | { readonly kind: "action"; readonly index: number; readonly labels: readonly Slot[] };

/** Where a label's value is: so many frames out from the innermost, at this index. */
export interface Slot {
  readonly out: number;
  readonly slot: number;
}

/** Stands for the second half of a surrogate pair. The value before it is the whole character, and is cut in two. */
export const LOW_HALF = Symbol("low half");

/** Runs the action with this index on a match from one offset in bytes to another. */
export interface Host {
  act(index: number, labels: unknown[], start: number, end: number): unknown;
  slice(start: number, end: number): string;
}

/** The value that the program leaves. */
export function runProgram(program: readonly unknown[], host: Host): unknown {
  const values: unknown[] = [];
  /** For each open frame, where its values begin and where its match does. */
  const bases: number[] = [];
  const starts: number[] = [];

  function resultOf(effect: Effect, base: number, start: number, end: number): unknown {
    switch (effect.kind) {
      case "list":
        return effect.slots.map((slot) => values[base + slot]);
      case "every":
        return values.slice(base).filter((_, index) => index % effect.stride === 0);
      case "pick":
        return values[base + effect.slot];
      case "text":
        return host.slice(start, end);
      case "action": {
        const labels = effect.labels.map(({ out, slot }) => values[bases[bases.length - 1 - out] + slot]);
        return host.act(effect.index, labels, start, end);
      }
    }
  }

  for (let at = 0; at < program.length; at++) {
    const item = program[at];
    if (typeof item === "number") {
      bases.push(values.length);
      starts.push(item);
    } else if (item instanceof Operation) {
      const base = bases[bases.length - 1];
      values[base] = resultOf(item.effect, base, starts[starts.length - 1], program[++at] as number);
      values.length = base + 1;
      if (item.isStep) continue;
      bases.pop();
      starts.pop();
    } else if (item === LOW_HALF) values.push(...(values.pop() as string).split(""));
    else values.push(item);
  }
  return values[0];
}
