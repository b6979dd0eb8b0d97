import type { Shape } from "../grammar/shape.ts";
import { computedJson } from "../output/interpret-json.ts";
import type { JsonBuffer } from "../output/json-buffer.ts";
import { type EncodedLayout, FIELD_FORMS, type RowCursor } from "../output/row-layout.ts";
import { FORMS } from "../output/script.ts";
import type { Tape } from "../output/tape.ts";
import { ModuleBuilder } from "../wasm/module.ts";
import { compileModule, type Exports, isStackOverflow, isTrap, type Module } from "../wasm/platform.ts";
import { CHUNK, Slot } from "./addresses.ts";
import { IMPORTS } from "./json-bytes.ts";
import {
  BILLION,
  COLUMN,
  linesFunction,
  NUMBERED,
  passFunction,
  rowsFunction,
  SHORT,
  SHORT_GAP,
  WHOLE,
} from "./row-writer.ts";
import { Workspace } from "./workspace.ts";
import { writerFor } from "./writer.ts";

// Each function here says whether it could do its work. If not, it has changed nothing, and the reference code must.

const IMPORT_NAMES = Object.keys(IMPORTS);

/** Wide loads read this far past what they need. */
const WIDE = 32;

/** A grammar's writer of values, and with it the writer of rows, which only tables and other records need. */
const modules = {
  values: new WeakMap<readonly Shape[], Module | undefined>(),
  rows: new WeakMap<readonly Shape[], Module | undefined>(),
};

function moduleFor(shapes: readonly Shape[], purpose: keyof typeof modules): Module | undefined {
  const known = modules[purpose];
  if (known.has(shapes)) return known.get(shapes);
  const builder = new ModuleBuilder(IMPORTS);
  const module = compileModule(() =>
    builder.build(
      purpose === "rows"
        ? { rows: rowsFunction(builder, shapes), pass: passFunction(builder), lines: linesFunction(builder) }
        : { value: writerFor(builder, shapes, "value"), text: writerFor(builder, shapes, "text") },
    ),
  );
  known.set(shapes, module);
  return module;
}

export function writeCompiled(
  out: JsonBuffer,
  tape: Tape,
  entry: number,
  form: "value" | "text",
  maxTreeDepth: number,
): boolean {
  const workspace = Workspace.holding(tape, WIDE);
  const module = workspace && moduleFor(tape.shapes, "values");
  if (!module) return false;
  return writing(out, tape, workspace, module, maxTreeDepth, (exports, o) =>
    exports[form](workspace.tapeAt + 4 * entry, o, levelsFor(maxTreeDepth)),
  );
}

export function writeRowsCompiled(
  out: JsonBuffer,
  tape: Tape,
  layout: EncodedLayout,
  cursor: RowCursor,
  end: number,
  maxTreeDepth: number,
): boolean {
  const workspace = Workspace.holding(tape, COLUMN * layout.pieces.length + layout.bytes + WIDE);
  const module = workspace && moduleFor(tape.shapes, "rows");
  if (!module) return false;
  const { registers, tapeAt } = workspace;
  const columns = tapeAt + 4 * tape.length;
  if (workspace.appended !== layout) append(workspace, layout, columns);
  registers[Slot.row] = tapeAt + 4 * cursor.entry;
  registers[Slot.rows] = 0;
  registers[Slot.lineOffset] = cursor.offset;
  registers[Slot.line] = cursor.line % BILLION;
  registers[Slot.billionsOfLines] = cursor.line / BILLION;

  const flags = (layout.whole ? WHOLE : 0) | (layout.numbered ? NUMBERED : 0);
  const lastColumn = columns + COLUMN * (layout.pieces.length - 1);
  const write = (exports: Exports, o: number): number =>
    exports.rows(tapeAt + 4 * end, o, levelsFor(maxTreeDepth), columns, lastColumn, flags);
  if (!writing(out, tape, workspace, module, maxTreeDepth, write)) return false;
  cursor.entry = (registers[Slot.row] - tapeAt) / 4;
  cursor.rows += registers[Slot.rows];
  cursor.offset = registers[Slot.lineOffset];
  cursor.line = registers[Slot.line] + BILLION * registers[Slot.billionsOfLines];
  return true;
}

export function passRowsCompiled(tape: Tape, width: number, cursor: RowCursor, end: number): boolean {
  const workspace = Workspace.holding(tape, 0);
  const module = workspace && moduleFor(NO_SHAPES, "rows");
  if (!module) return false;
  const { registers, tapeAt } = workspace;
  registers[Slot.rows] = 0;
  const next = workspace.exportsOf(module, IMPORT_NAMES).pass(tapeAt + 4 * cursor.entry, tapeAt + 4 * end, width);
  cursor.entry = (next - tapeAt) / 4;
  cursor.rows += registers[Slot.rows];
  return true;
}

export function countLinesCompiled({ home }: Tape, start: number, end: number): number | undefined {
  const module = home instanceof Workspace ? moduleFor(NO_SHAPES, "rows") : undefined;
  return module && (home as Workspace).exportsOf(module, IMPORT_NAMES).lines(start, Math.max(start, end));
}

const NO_SHAPES: readonly Shape[] = [];

const levelsFor = (maxTreeDepth: number): number => Math.min(maxTreeDepth, 2 ** 30);

/** Puts a layout in memory, as row-writer.ts describes it, with its gaps after it. */
function append(workspace: Workspace, layout: EncodedLayout, address: number): void {
  const columns = new Int32Array(workspace.bytes.buffer, address, (COLUMN / 4) * layout.pieces.length);
  let at = address + columns.byteLength;
  for (const [index, piece] of layout.pieces.entries()) {
    workspace.bytes.set(piece, at);
    const form = layout.forms[index - 1];
    const isShort = form === "text" && piece.length <= SHORT;
    columns.set([at, at + piece.length, FIELD_FORMS.indexOf(form), isShort ? piece.length : -1], (COLUMN / 4) * index);
    if (isShort) workspace.bytes.set(piece, address + COLUMN * index + SHORT_GAP);
    at += piece.length;
  }
  workspace.appended = layout;
}

/** Runs compiled code that writes to the chunk from the address `o`, and moves what it writes to the buffer. */
function writing(
  out: JsonBuffer,
  tape: Tape,
  workspace: Workspace,
  module: Module,
  maxTreeDepth: number,
  write: (exports: Exports, o: number) => number,
): boolean {
  const { bytes, registers, tapeAt } = workspace;
  const before = out.length;
  const begin = (): number => {
    // The last byte stays in the chunk, since it may be a comma to drop.
    const last = out.length > before ? out.pop() : undefined;
    registers[Slot.written] = out.length - CHUNK;
    bytes[CHUNK] = last ?? 0;
    return last === undefined ? CHUNK : CHUNK + 1;
  };
  const handOver = (o: number): void => {
    if (o >= CHUNK) out.raw(bytes, CHUNK, o);
    else out.length += o - CHUNK;
  };
  workspace.host = {
    flush(o) {
      handOver(o);
      return begin();
    },
    compute(entry, form, o, levels) {
      handOver(o);
      out.json(computedJson(tape, (entry - tapeAt) / 4, FORMS[form], maxTreeDepth, levelsFor(maxTreeDepth) - levels));
      return begin();
    },
  };
  try {
    handOver(write(workspace.exportsOf(module, IMPORT_NAMES), begin()));
    return true;
  } catch (error) {
    // The tree is too deep, for the limit or for the native stack.
    if (!isTrap(error) && !isStackOverflow(error)) throw error;
    out.length = before;
    return false;
  }
}
