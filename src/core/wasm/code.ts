// Structured WebAssembly: statements, and expressions that know their type. Only numbers can get into either.

export type Type = "i32" | "i64" | "v128";

/** A place that `jump` can go to: the end of a block, or the start of a loop. */
export type Label = { readonly isLabel: true };

/** Bytes, and the marks that `assemble` needs in order to count how far out each jump goes. */
export type Code = number | { readonly opens: Label } | { readonly target: Label } | typeof END | readonly Code[];

export const END = { closes: true } as const;

export interface Expression<T extends Type> {
  readonly type: T;
  readonly code: Code;
}

/** A 32-bit integer, which is also a truth value. */
export type Int = Expression<"i32"> | number;

/** Code that leaves nothing on the stack. A list runs in order, and `false` does nothing. */
export type Statement = { readonly effect: Code } | readonly Statement[] | false;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

export function signed(value: number | bigint): number[] {
  const byte = typeof value === "number" ? value & 0x7f : Number(value & 0x7fn);
  const rest = typeof value === "number" ? value >> 7 : value >> 7n;
  return Number(rest) === (byte & 0x40 ? -1 : 0) ? [byte] : [byte | 0x80, ...signed(rest)];
}

export const codeOf = (value: Expression<Type> | number): Code =>
  typeof value === "number" ? [0x41, signed(value | 0)] : value.code;

export const effectOf = (statement: Statement): Code =>
  statement === false ? [] : "effect" in statement ? statement.effect : statement.map(effectOf);

const NO_RESULT = 0x40;
const newLabel = (): Label => ({ isLabel: true });

/** Jumping to its label leaves it. */
export function block(body: (end: Label) => Statement): Statement {
  const opens = newLabel();
  return { effect: [0x02, NO_RESULT, { opens }, effectOf(body(opens)), END] };
}

/** Runs its body again and again, until that jumps to `end`. */
export const forever = (body: (end: Label, again: Label) => Statement): Statement =>
  block((end) => {
    const opens = newLabel();
    return { effect: [0x03, NO_RESULT, { opens }, effectOf([body(end, opens), jump(opens)]), END] };
  });

export const jump = (target: Label): Statement => ({ effect: [0x0c, { target }] });

export function when(condition: Int, then: Statement, otherwise: Statement = false): Statement {
  if (typeof condition === "number") return condition ? then : otherwise;
  const rest = otherwise === false ? [] : [0x05, effectOf(otherwise)];
  return { effect: [condition.code, 0x04, NO_RESULT, { opens: newLabel() }, effectOf(then), rest, END] };
}

export const repeatWhile = (condition: Int, body: (again: Label) => Statement): Statement =>
  forever((end, again) => when(condition, body(again), jump(end)));

/** Runs `cases[table[index]]`, and the last case for an index past the table. */
export function dispatch(index: Int, table: readonly number[], cases: readonly Statement[]): Statement {
  const labels = cases.map(newLabel);
  const targets = [...table, cases.length - 1].map((each) => ({ target: labels[each] }));
  return block((end) => ({
    effect: [
      labels.toReversed().map((opens) => [0x02, NO_RESULT, { opens }]),
      [codeOf(index), 0x0e, unsigned(table.length), targets],
      cases.map((body) => [END, effectOf([body, jump(end)])]),
    ],
  }));
}

export const returns = (...values: Int[]): Statement => ({ effect: [values.map(codeOf), 0x0f] });

/** Ends the whole call from JavaScript with a `RuntimeError`. */
export const trap: Statement = { effect: 0x00 };

/** The value, once the statement has run. */
export const given = (statement: Statement, value: Int): Int => ({
  type: "i32",
  code: [effectOf(statement), codeOf(value)],
});

/** `a` if the condition holds, else `b`. Both are evaluated. */
export const pick = <T extends Type = "i32">(
  condition: Int,
  a: Expression<T> | number,
  b: Expression<T> | number,
): Expression<T> => ({
  type: (typeof a === "number" ? "i32" : a.type) as T,
  code: [codeOf(a), codeOf(b), codeOf(condition), 0x1b],
});

/** `b` is evaluated only if `a` holds. */
export const both = (a: Int, b: Int): Int => (typeof a === "number" ? a && b : conditional(a, b, 0));

/** `b` is evaluated only if `a` does not hold. */
export const either = (a: Int, b: Int): Int => (typeof a === "number" ? a || b : conditional(a, 1, b));

const conditional = (condition: Int, a: Int, b: Int): Int => ({
  type: "i32",
  code: [codeOf(condition), 0x04, 0x7f, { opens: newLabel() }, codeOf(a), 0x05, codeOf(b), END],
});

export function assemble(code: Code): number[] {
  const bytes: number[] = [];
  const heights = new Map<Label, number>();
  let height = 0;
  const add = (next: Code): void => {
    if (typeof next === "number") bytes.push(next);
    else if (Array.isArray(next))
      for (const each of next) {
        if (typeof each === "number") bytes.push(each);
        else add(each);
      }
    else if ("opens" in next) heights.set(next.opens, ++height);
    else if ("target" in next) bytes.push(...unsigned(height - (heights.get(next.target) as number)));
    else {
      bytes.push(0x0b);
      height--;
    }
  };
  add(code);
  return bytes;
}
