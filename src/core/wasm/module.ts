import {
  assemble,
  type Code,
  codeOf,
  type Expression,
  effectOf,
  type Int,
  type Statement,
  type Type,
  unsigned,
} from "./code.ts";

const TYPE_CODES: Record<Type, number> = { i32: 0x7f, i64: 0x7e, v128: 0x7b };

export class Local<T extends Type = "i32"> implements Expression<T> {
  readonly type: T;
  readonly code: Code;
  /** Takes its new value from the stack. */
  readonly receive: Code;

  constructor(type: T, index: number) {
    this.type = type;
    this.code = [0x20, unsigned(index)];
    this.receive = [0x21, unsigned(index)];
  }

  set(value: Expression<T> | (T extends "i32" ? number : never)): Statement {
    return { effect: [codeOf(value), this.receive] };
  }

  increase(this: Local, amount: Int): Statement {
    return { effect: [this.code, codeOf(amount), 0x6a, this.receive] };
  }
}

/** The locals of one function. Each is used again once its scope has been built, which keeps stack frames small. */
export class Locals {
  readonly types: Type[] = [];
  readonly #parameters: number;
  readonly #idle: Record<Type, Local<Type>[]> = { i32: [], i64: [], v128: [] };

  constructor(parameters: number) {
    this.#parameters = parameters;
  }

  /** Builds a statement with this many integers of its own, whose values are arbitrary at first. */
  ints(count: number, scope: (locals: Local[]) => Statement): Statement {
    return this.#lend("i32", count, scope);
  }

  long(scope: (local: Local<"i64">) => Statement): Statement {
    return this.#lend("i64", 1, ([local]) => scope(local));
  }

  vector(scope: (local: Local<"v128">) => Statement): Statement {
    return this.#lend("v128", 1, ([local]) => scope(local));
  }

  #lend<T extends Type>(type: T, count: number, scope: (locals: Local<T>[]) => Statement): Statement {
    const idle = this.#idle[type] as Local<T>[];
    const take = (): Local<T> => idle.pop() ?? new Local(type, this.#parameters + this.types.push(type) - 1);
    const locals = Array.from({ length: count }, take);
    const statement = scope(locals);
    idle.push(...locals);
    return statement;
  }
}

/** A function of integers. */
export interface Callable {
  readonly index: number;
  /** Its one result. */
  of(...operands: Int[]): Int;
  /** Calls it, and puts its results, if any, in these locals. */
  call(operands: Int[], ...results: Local[]): Statement;
}

export type Signature = readonly [parameters: number, results: number];
type Body = (parameters: Local[], locals: Locals) => Statement;

function callable(index: number): Callable {
  const call = (operands: Int[]): Code => [operands.map(codeOf), 0x10, unsigned(index)];
  return {
    index,
    of: (...operands) => ({ type: "i32", code: call(operands) }),
    call: (operands, ...results) => ({ effect: [call(operands), results.reverse().map(({ receive }) => receive)] }),
  };
}

/** A module that imports its memory as `host.memory`, and functions from beside it. */
export class ModuleBuilder<Import extends string> {
  readonly host: Record<Import, Callable>;
  readonly #imports: [string, Signature][];
  readonly #functions: { signature: Signature; body: Body }[] = [];
  readonly #bodies: Code[] = [];
  readonly #known = new Map<unknown, Callable>();

  constructor(imports: Record<Import, Signature>) {
    this.#imports = Object.entries(imports);
    const calls = this.#imports.map(([name], index) => [name, callable(index)]);
    this.host = Object.fromEntries(calls);
  }

  /** The function that is known by `key`. Its body is built once, and later, so functions can call each other. */
  define(key: unknown, signature: Signature, body: Body): Callable {
    if (!this.#known.has(key))
      this.#known.set(key, callable(this.#imports.length + this.#functions.push({ signature, body }) - 1));
    return this.#known.get(key) as Callable;
  }

  /** Builds the bodies of all the functions so far, and of those that they define. */
  complete(): void {
    const bodies = this.#bodies;
    while (bodies.length < this.#functions.length) {
      const { signature, body } = this.#functions[bodies.length];
      const locals = new Locals(signature[0]);
      const parameters = Array.from({ length: signature[0] }, (_, index) => new Local("i32", index));
      const code = effectOf(body(parameters, locals));
      // With results, a body ends in a `return` or an endless loop, and the validator cannot tell.
      const end = signature[1] > 0 ? [0x00, 0x0b] : 0x0b;
      bodies.push(sized([list(locals.types.map((type) => [1, TYPE_CODES[type]])), code, end]));
    }
  }

  build(exported: Record<string, Callable>): Uint8Array<ArrayBuffer> {
    this.complete();
    const bodies = this.#bodies;
    const signatures = [...this.#imports.map(([, each]) => each), ...this.#functions.map(({ signature }) => signature)];
    const ints = (count: number): Code => list(Array(count).fill(TYPE_CODES.i32));
    const imports = this.#imports.map(([name], index) => [nameOf("host"), nameOf(name), 0, unsigned(index)]);
    const sections: [id: number, items: Code[]][] = [
      [1, signatures.map(([parameters, results]) => [0x60, ints(parameters), ints(results)])],
      [2, [...imports, [nameOf("host"), nameOf("memory"), 2, 0, 1]]],
      [3, bodies.map((_, index) => unsigned(imports.length + index))],
      [7, Object.entries(exported).map(([name, { index }]) => [nameOf(name), 0, unsigned(index)])],
      [10, bodies],
    ];
    return Uint8Array.from(assemble([PREAMBLE, sections.map(([id, items]) => [id, sized(list(items))])]));
  }
}

const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const nameOf = (name: string): Code => list(Array.from(name, (letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = assemble(code);
  return [unsigned(bytes.length), bytes];
}
