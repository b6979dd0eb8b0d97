import type { Shape } from "../grammar/shape.ts";
import { BRANCH, ENTRY_BYTES, KIND_BITS, KIND_MASK, Kind } from "../output/layout.ts";
import { FORMS, type Form, type Instruction, isComputed, isLevel, jsonOf, scriptOf } from "../output/script.ts";
import { dispatch, forever, type Int, jump, pick, returns, type Statement, trap, when } from "../wasm/code.ts";
import type { Callable, Local, Locals } from "../wasm/module.ts";
import { add, and, atLeast, equal, less, load, shiftLeft, shiftRight, store } from "../wasm/operators.ts";
import { isJsonNumber, JsonBytes, type WriterModule } from "./json-bytes.ts";

// An entry is known by its address.
export const kindOf = (entry: Int, offset = 0): Int => and(load(entry, offset), KIND_MASK);
export const after = (entry: Int): Int =>
  add(entry, pick(and(load(entry), BRANCH), shiftLeft(load(entry, 8), 2), ENTRY_BYTES));

/** A template with more captures gets a function of its own, or every frame of the common one would have room for them. */
const FEW_CAPTURES = 6;

/**
 * `(entry, o, levels)` writes an entry in one form, and gives the new `o`. It traps rather than open more than that many
 * levels of a tree. It is one switch over the grammar's shapes, with each one's fixed JSON in its case.
 */
export function writerFor(module: WriterModule, shapes: readonly Shape[], form: Form): Callable {
  return module.define(`write ${form}`, [3, 1], (parameters, locals) => {
    const generator = new WriterGenerator(module, shapes, parameters, locals);
    const cases = new Map<string, { index: number; shape: Shape }>();
    const table = shapes.map((shape) => {
      const key = caseOf(shape, form);
      if (!cases.has(key)) cases.set(key, { index: cases.size, shape });
      return cases.get(key)?.index as number;
    });
    const bodies = [...cases].map(([key, { shape }]) =>
      key === "computed" ? generator.computed(form) : generator.write(shape, form),
    );
    return [dispatch(shiftRight(load(parameters[0]), KIND_BITS), table, [...bodies, trap]), returns(parameters[1])];
  });
}

/** Shapes with the same key are written by the same code. */
function caseOf(shape: Shape, form: Form): string {
  try {
    if (isComputed(shape)) return "computed";
    if (shape.kind === "constant") return JSON.stringify(jsonOf(shape.value, form));
    if ("template" in shape) return JSON.stringify([isLevel(shape, form), scriptOf(shape.template, form)]);
    return shape.kind === "number" ? `number ${shape.whole}` : shape.kind;
  } catch (error) {
    // A fixed value that has no JSON is an error only if it is ever written.
    if (error instanceof TypeError) return "computed";
    throw error;
  }
}

/** Writes the body of a function of an entry, the address `o`, and the levels left. */
class WriterGenerator {
  readonly out: JsonBytes;
  readonly #module: WriterModule;
  readonly #shapes: readonly Shape[];
  readonly #locals: Locals;
  readonly #entry: Local;
  readonly #o: Local;
  readonly #levels: Local;

  constructor(module: WriterModule, shapes: readonly Shape[], [entry, o, levels]: Local[], locals: Locals) {
    this.#module = module;
    this.#shapes = shapes;
    this.#locals = locals;
    [this.#entry, this.#o, this.#levels] = [entry, o, levels];
    this.out = new JsonBytes(module, locals, o);
  }

  computed(form: Form): Statement {
    return this.#module.host.compute.call([this.#entry, FORMS.indexOf(form), this.#o, this.#levels], this.#o);
  }

  write(shape: Shape, form: Form): Statement {
    const { out } = this;
    const entry = this.#entry;
    const raw = this.span(entry, (from, to) => [out.room, out.copy(from, to)]);
    switch (shape.kind) {
      case "text":
        return this.#text(entry, form);
      case "plain":
        return this.#quoted(form, raw);
      case "codeUnit":
        return this.#quoted(form, [out.fixed("\\u"), raw]);
      case "numeral":
      case "verbatim":
        return form === "value" ? raw : this.computed(form);
      case "number":
        return when(
          form === "value" ? isJsonNumber(this.#module, shape.whole).of(load(entry, 4), load(entry, 8)) : 0,
          raw,
          this.computed(form),
        );
      case "constant":
        return out.fixed(jsonOf(shape.value, form));
      case "concat":
        return this.#quoted(form, this.#children("text", false));
      case "list":
        if (form === "text") return this.#children("text", false);
        return this.#enclosed(form === "value" ? "[]" : "", this.#children("value", out.byte(0x2c)));
      case "entries":
        // The byte after a child is a colon and a comma in turn.
        return this.#locals.ints(1, ([sign]) => [
          sign.set(0x3a),
          this.#enclosed(
            "{}",
            this.#children("value", [out.byte(sign), sign.set(pick(equal(sign, 0x3a), 0x2c, 0x3a))]),
          ),
        ]);
      case "fold":
        // point each step at the entry before it; write the last
        return this.#locals.ints(3, ([last, next, end]) => [
          [last.set(add(entry, ENTRY_BYTES)), end.set(after(entry))],
          forever((done) => [
            next.set(after(last)),
            when(atLeast(next, end), jump(done)),
            store(next, 4, last),
            last.set(next),
          ]),
          this.child(last, form),
        ]);
      case "template":
      case "step":
        return [
          isLevel(shape, form) && [this.#levels.increase(-1), when(less(this.#levels, 0), trap)],
          this.#script(scriptOf(shape.template, form)),
        ];
      default:
        return this.computed(form);
    }
  }

  /** A text is the commonest child, so it is written without a call. */
  child(entry: Local, form: Form, ifText: Statement = false, otherwise: Statement = false): Statement {
    const call = [writerFor(this.#module, this.#shapes, form).call([entry, this.#o, this.#levels], this.#o), otherwise];
    return form === "items" ? call : when(equal(kindOf(entry), Kind.text), [this.#text(entry, form), ifText], call);
  }

  span(leaf: Local, body: (from: Local, to: Local) => Statement): Statement {
    return this.#locals.ints(2, ([from, to]) => [from.set(load(leaf, 4)), to.set(load(leaf, 8)), body(from, to)]);
  }

  #text(leaf: Local, form: Form): Statement {
    return this.#quoted(
      form,
      this.span(leaf, (from, to) => this.out.escaped(from, to)),
    );
  }

  #quoted(form: Form, inside: Statement): Statement {
    const { out } = this;
    return [out.room, form === "value" ? [out.byte(0x22), inside, out.byte(0x22)] : inside];
  }

  /** Items that each end in a comma, in these brackets if there are any. */
  #enclosed(brackets: string, items: Statement): Statement {
    const { out } = this;
    return brackets === "" ? items : [out.fixed(brackets[0]), items, out.dropComma, out.byte(brackets.charCodeAt(1))];
  }

  /** `for (each child) { write it; make room; then }` */
  #children(form: Form, then: Statement): Statement {
    return this.#locals.ints(2, ([child, end]) => [
      [child.set(add(this.#entry, ENTRY_BYTES)), end.set(add(this.#entry, shiftLeft(load(this.#entry, 8), 2)))],
      forever((done) => [
        when(atLeast(child, end), jump(done)),
        this.child(child, form, child.increase(ENTRY_BYTES), [child.set(after(child)), this.out.room]),
        then,
      ]),
    ]);
  }

  /** `find the captures; write each instruction` */
  #script(script: readonly Instruction[], apart = false): Statement {
    const count = script.reduce((most: number, next) => Math.max(most, indexIn(next) + 1), 0);
    if (count > FEW_CAPTURES && !apart) {
      const own = this.#module.define(script, [3, 1], (parameters, locals) => [
        new WriterGenerator(this.#module, this.#shapes, parameters, locals).#script(script, true),
        returns(parameters[1]),
      ]);
      return own.call([this.#entry, this.#o, this.#levels], this.#o);
    }
    const { out } = this;
    return this.#locals.ints(count + 2, ([from, to, ...captures]) => [
      captures.map((capture, index) =>
        capture.set(index === 0 ? add(this.#entry, ENTRY_BYTES) : after(captures[index - 1])),
      ),
      script.map((next) => {
        if (typeof next === "string") return out.fixed(next);
        if (next.kind === "dropComma") return out.dropComma;
        if (next.kind === "capture") return this.child(captures[next.index], next.form);
        const start = from.set(load(this.#entry, 4));
        if (next.kind === "previous") return [start, this.child(from, next.form)];
        return [start, to.set(load(captures[next.end], 4)), out.room, out.escaped(from, to)];
      }),
    ]);
  }
}

/** The index of the capture that an instruction needs, or -1. */
const indexIn = (next: Instruction): number =>
  typeof next === "string" ? -1 : next.kind === "capture" ? next.index : next.kind === "matched" ? next.end : -1;
