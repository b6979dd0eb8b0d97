import { BRANCH, Kind, type RecordShape, type Shape } from "../grammar/shape.ts";
import { decode } from "../grammar/utf8.ts";
import { Numeral } from "./numeral.ts";
import { Slicer } from "./slicer.ts";
import { after, ENTRY, KIND_BITS, KIND_MASK, type Tape } from "./tape.ts";

type ShapeOf<K extends Shape["kind"]> = Extract<Shape, { kind: K }>;

type Slices = Pick<Slicer, "slice">;

/** The JavaScript value of the tape, or of one of its entries. */
export function readValue(tape: Tape, root = 0, slicer: Slices = slicesFor(tape, root)): unknown {
  const { cells, shapes } = tape;
  /** The values of the finished children of the open branches. */
  const values: unknown[] = [];
  let height = 0;
  /** For each open branch, its entry and where its values begin. */
  const open: number[] = [];
  let closesAt = -1;

  for (let entry = root, stop = after(cells, root); entry < stop; ) {
    const tag = cells[entry];
    if (tag & BRANCH) {
      open.push(entry, height);
      closesAt = cells[entry + 2];
    } else values[height++] = leafValue(tag, cells[entry + 1], cells[entry + 2], shapes, slicer);
    entry += ENTRY;

    while (entry === closesAt) {
      const from = open.pop() as number;
      values[from] = branchValue(cells[open.pop() as number], shapes, values, from, height);
      height = from + 1;
      closesAt = open.length > 0 ? cells[open[open.length - 2] + 2] : -1;
    }
  }
  return values[0];
}

const slicesFor = ({ text }: Tape, root: number): Slices =>
  root === 0 ? new Slicer(text) : { slice: (start, end) => decode(text, start, end) };

function leafValue(tag: number, start: number, end: number, shapes: readonly Shape[], slicer: Slices): unknown {
  switch (tag & KIND_MASK) {
    case Kind.numeral:
      return new Numeral(slicer.slice(start, end));
    case Kind.constant:
      return (shapes[tag >> KIND_BITS] as ShapeOf<"constant">).value;
    case Kind.codeUnit:
      return String.fromCharCode(Number.parseInt(slicer.slice(start, end), 16));
    case Kind.position:
      return start;
    default:
      return slicer.slice(start, end);
  }
}

function branchValue(tag: number, shapes: readonly Shape[], values: unknown[], from: number, to: number): unknown {
  switch (tag & KIND_MASK) {
    case Kind.list:
      return values.slice(from, to);
    case Kind.concat: {
      // Not `join`, which would copy a nested concatenation again at every level.
      let joined = "";
      for (let at = from; at < to; at++) {
        if (typeof values[at] !== "string") throw new TypeError("concat joins strings only; wrap other parts in text");
        joined += values[at];
      }
      return joined;
    }
    case Kind.entries: {
      const object = {};
      for (let at = from; at < to; at += 2) assign(object, values[at] as string, values[at + 1]);
      return object;
    }
    case Kind.map:
      return (shapes[tag >> KIND_BITS] as ShapeOf<"map">).apply(values[from]);
    default:
      return recordValue(shapes[tag >> KIND_BITS] as RecordShape, values, from, to);
  }
}

function recordValue({ kind, fields }: RecordShape, values: unknown[], from: number, to: number): unknown {
  let at = from;
  const next = (): object => {
    const object = {};
    for (const { key, fixed } of fields) assign(object, key, fixed ? fixed.value : values[at++]);
    return object;
  };
  if (kind === "record") return next();
  while (at < to - 1) {
    const tree = next();
    values[--at] = tree;
  }
  return values[at];
}

function assign(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
