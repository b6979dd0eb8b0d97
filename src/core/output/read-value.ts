import type { ShapeOf } from "../grammar/shape.ts";
import { decode } from "../grammar/utf8.ts";
import { type Filling, fill, settle } from "./fill-template.ts";
import * as layout from "./layout.ts";
import { Numeral } from "./numeral.ts";
import { assign } from "./objects.ts";
import { Slicer } from "./slicer.ts";
import { ROOT, type Tape } from "./tape.ts";

const { BRANCH, ENTRY, KIND_MASK, Kind } = layout;

type Slices = Pick<Slicer, "slice">;

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const JSON_INTEGER = /^-?(0|[1-9]\d*)$/;

/** The JavaScript value of the tape, or of one of its entries. */
export function readValue(tape: Tape, root = ROOT, whole?: Slicer): unknown {
  const { ints } = tape;
  const slicer = whole ?? (root === ROOT ? slicerFor(tape) : piecewise(tape));
  /** The values of the finished children of the open branches. */
  const values: unknown[] = [];
  // Matched texts can hold one another, so they are never decoded one by one.
  const slice = (start: number, end: number): string => (whole ?? slicerFor(tape)).slice(start, end);
  const filling: Filling = { values, from: 0, start: 0, spliced: false, slice };
  let height = 0;
  /** For each open branch, its entry and where its values begin. */
  const open: number[] = [];
  let closesAt = -1;

  for (let entry = root, stop = tape.after(root); entry < stop; ) {
    if (ints[entry] & BRANCH) {
      open.push(entry, height);
      closesAt = entry + ints[entry + 2];
    } else values[height++] = leafValue(tape, entry, slicer);
    entry += ENTRY;

    while (entry === closesAt) {
      const from = open.pop() as number;
      const branch = open.pop() as number;
      const parent = open.length > 0 ? open[open.length - 2] : -1;
      // A step takes the place of the value before it.
      const isStep = (ints[branch] & KIND_MASK) === Kind.step;
      filling.from = from;
      filling.start = ints[(isStep ? parent : branch) + 1];
      const value = branchValue(tape, branch, filling, height);
      height = isStep ? from : from + 1;
      values[height - 1] = value;
      closesAt = parent < 0 ? -1 : parent + ints[parent + 2];
    }
  }
  return settle(values[0]);
}

const slicers = new WeakMap<Tape, Slicer>();

function slicerFor(tape: Tape): Slicer {
  if (!slicers.has(tape)) slicers.set(tape, new Slicer(tape.text));
  return slicers.get(tape) as Slicer;
}

/** For a small part of a large text. */
const piecewise = ({ text }: Tape): Slices => ({ slice: (start, end) => decode(text, start, end) });

function leafValue(tape: Tape, entry: number, slicer: Slices): unknown {
  const { ints } = tape;
  const start = ints[entry + 1];
  const end = ints[entry + 2];
  switch (ints[entry] & KIND_MASK) {
    case Kind.numeral:
      return new Numeral(slicer.slice(start, end));
    case Kind.number: {
      const { whole, read } = tape.shapeOf(entry) as ShapeOf<"number">;
      const text = slicer.slice(start, end);
      return (whole ? JSON_INTEGER : JSON_NUMBER).test(text) ? new Numeral(text) : read(text, start);
    }
    case Kind.constant:
      return (tape.shapeOf(entry) as ShapeOf<"constant">).value;
    case Kind.codeUnit:
      return String.fromCharCode(Number.parseInt(slicer.slice(start, end), 16));
    case Kind.position:
      return start;
    default:
      return slicer.slice(start, end);
  }
}

function branchValue(tape: Tape, entry: number, filling: Filling, to: number): unknown {
  const { values, from } = filling;
  const kind = tape.ints[entry] & KIND_MASK;
  if (kind === Kind.template || kind === Kind.step)
    return fill((tape.shapeOf(entry) as ShapeOf<"template">).template, filling);
  if (kind === Kind.fold) return values[from];

  if (filling.spliced) for (let at = from; at < to; at++) values[at] = settle(values[at]);
  if (kind === Kind.list) return values.slice(from, to);
  if (kind === Kind.entries) {
    const object = {};
    for (let at = from; at < to; at += 2) assign(object, values[at] as string, values[at + 1]);
    return object;
  }
  // Not `join`, which would copy a nested concatenation again at every level.
  let text = "";
  for (let at = from; at < to; at++) {
    if (typeof values[at] !== "string") throw new TypeError("concat joins strings only; wrap other parts in text");
    text += values[at];
  }
  return text;
}
