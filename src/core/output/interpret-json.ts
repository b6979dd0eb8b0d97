import { tooDeep } from "../diagnostics/diagnostic.ts";
import type { Shape } from "../grammar/shape.ts";
import { encode } from "../grammar/utf8.ts";
import type { JsonBuffer } from "./json-buffer.ts";
import { Numeral } from "./numeral.ts";
import { readValue } from "./read-value.ts";
import { type Form, type Instruction, isComputed, isLevel, jsonOf, scriptOf } from "./script.ts";
import type { Tape } from "./tape.ts";

const [QUOTE, COMMA, COLON] = [0x22, 0x2c, 0x3a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const UNIT_ESCAPE = encode("\\u");

/** Writes a branch. It yields the writing of each branch inside, so that the stack is on the heap. */
type Task = Generator<Task, void, void>;

/** A fold whose steps are being written: its children, and which of them is the current one. */
interface Folding {
  readonly start: number;
  readonly children: readonly number[];
  readonly index: number;
}

/** The reference writer of JSON. It takes any depth, and is the one that says where a tree is too deep. */
export function interpretJson(out: JsonBuffer, tape: Tape, root: number, rootForm: Form, maxTreeDepth: number): void {
  const { text } = tape;

  /** Writes what needs no stack at once, and returns the task for anything else. */
  function write(entry: number, form: Form, depth: number, folding?: Folding): Task | undefined {
    const shape = tape.shapeOf(entry);
    const script = scriptFor(shape, form);
    if (script) return run(script, entry, depth + Number(isLevel(shape, form)), folding);
    const [start, end] = [tape.startOf(entry), tape.endOf(entry)];
    const quotes = form === "value";
    switch (shape.kind) {
      case "text":
      case "plain":
      case "codeUnit":
        if (quotes) out.byte(QUOTE);
        if (shape.kind === "codeUnit") out.raw(UNIT_ESCAPE);
        out.escaped(text, start, end);
        if (quotes) out.byte(QUOTE);
        return undefined;
      case "numeral":
      case "verbatim":
        if (quotes) return void out.raw(text, start, end);
        break;
      case "list":
      case "concat":
      case "entries":
        return container(shape.kind, entry, form, depth);
      case "fold":
        if (!isComputed(shape)) return fold(entry, form, depth);
    }
    return void out.json(computedJson(tape, entry, form, maxTreeDepth, depth));
  }

  function* container(kind: "list" | "concat" | "entries", entry: number, form: Form, depth: number): Task {
    const inside = kind === "concat" || form === "text" ? "text" : "value";
    const [open, close] = {
      list: [OPEN_LIST, CLOSE_LIST],
      entries: [OPEN_OBJECT, CLOSE_OBJECT],
      concat: [QUOTE, QUOTE],
    }[kind];
    if (form === "value") out.byte(open);
    for (let child = tape.firstChild(entry), count = 0; child < tape.after(entry); child = tape.after(child)) {
      const task = write(child, inside, depth);
      if (task) yield task;
      if (inside === "value") out.byte(kind === "entries" && count++ % 2 === 0 ? COLON : COMMA);
    }
    if (form === "value" && inside === "value") out.dropComma();
    if (form === "value") out.byte(close);
  }

  function* fold(entry: number, form: Form, depth: number): Task {
    const children = tape.childrenOf(entry);
    const index = children.length - 1;
    const task = write(children[index], form, depth, { start: tape.startOf(entry), children, index });
    if (task) yield task;
  }

  function* run(script: Script, entry: number, depth: number, folding?: Folding): Task {
    const steps = tape.kindOf(entry) === "step" ? folding : undefined;
    if (depth > maxTreeDepth) throw tooDeep(maxTreeDepth, steps?.start ?? tape.startOf(entry));
    const children = tape.childrenOf(entry);
    for (const next of script) {
      let task: Task | undefined;
      if (next instanceof Uint8Array) out.raw(next);
      else if (next.kind === "dropComma") out.dropComma();
      else if (next.kind === "matched") out.escaped(text, tape.startOf(entry), tape.startOf(children[next.end]));
      else if (next.kind === "capture") task = write(children[next.index], next.form, depth);
      else if (steps)
        task = write(steps.children[steps.index - 1], next.form, depth, { ...steps, index: steps.index - 1 });
      if (task) yield task;
    }
  }

  const tasks = [write(root, rootForm, 0)];
  for (let task = tasks[0]; task; task = tasks.at(-1)) {
    const { value } = task.next();
    if (value) tasks.push(value);
    else tasks.pop();
  }
}

/** The JSON of an entry that is `depth` levels down, by way of its JavaScript value. */
export function computedJson(tape: Tape, entry: number, form: Form, maxTreeDepth: number, depth: number): string {
  const value = readValue(tape, entry);
  const json = jsonOf(value, form);
  const levels = maxTreeDepth - depth;
  if (json.length > 2 * levels && isDeeperThan(value, levels)) throw tooDeep(maxTreeDepth, tape.startOf(entry));
  return json;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  const isContainer = (each: unknown): each is object =>
    typeof each === "object" && each !== null && !(each instanceof Numeral);
  let level = [value].filter(isContainer);
  for (let left = levels; left > 0 && level.length > 0; left--)
    level = level.flatMap((each) => Object.values(each).filter(isContainer));
  return level.length > 0;
}

type Script = readonly (Exclude<Instruction, string> | Uint8Array)[];

const scripts = new WeakMap<Shape, Partial<Record<Form, Script>>>();

/** For a constant, or a template that is not computed, its script with the strings as bytes. */
function scriptFor(shape: Shape, form: Form): Script | undefined {
  if (shape.kind !== "constant" && !("template" in shape)) return undefined;
  const known = scripts.get(shape) ?? {};
  if (known[form] || isComputed(shape)) return known[form];
  const script = shape.kind === "constant" ? [jsonOf(shape.value, form)] : scriptOf(shape.template, form);
  known[form] = script.map((next) => (typeof next === "string" ? encode(next) : next));
  scripts.set(shape, known);
  return known[form];
}
