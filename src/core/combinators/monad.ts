import { andThen, type Grade, grades, type Then } from "../grammar/grade.ts";
import type { Necessity, Widen } from "../grammar/necessity.ts";
import type { Node } from "../grammar/node.ts";
import { type Graded, graded, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";
import { fail, map, pure } from "./basic.ts";
import { commit } from "./choice.ts";
import { BadCount } from "./repetition.ts";
import { seq, terminated } from "./sequence.ts";

type Fallible = typeof grades.fallible;

/**
 * Lets a value choose the parser that comes next. This gives up linear time for a step budget.
 * `grade` declares what holds of every parser `next` returns, and is checked when it does.
 * A count that is negative, fractional or huge is a fault of the input here, so it fails instead of throwing.
 *
 * @example bind(map(digit, Number), (length) => count(length, anyChar))
 */
export function bind<P extends Parser, Q extends Parser, G extends Grade = Fallible>(
  parser: P,
  next: (value: ValueOf<P>) => Q,
  grade?: G,
): Graded<Then<P["grade"], G>, ValueOf<Q>> {
  const declared = grade ?? grades.fallible;
  const nextOrFail = (value: unknown): Parser => {
    try {
      return next(value);
    } catch (error) {
      if (!(error instanceof BadCount)) throw error;
      // A grade that rules out failing leaves only the end of the whole parse.
      const failure = fail(error.message);
      return declared.errors === "never" ? graded(commit(failure).node, declared) : failure;
    }
  };
  const node: Node = { kind: "bind", item: nodeOf(parser), next: nextOrFail, grade: declared };
  return graded(node, andThen(parser.grade, declared));
}

type Extended<Scope, Name extends string, T> = {
  [K in keyof Scope | Name]: K extends Name ? T : Scope[K & keyof Scope];
} & {};
type After<E extends Necessity, C extends Necessity, G extends Grade, Scope> = Steps<
  Widen<Then<Grade<E, C>, G>["errors"]>,
  Widen<Then<Grade<E, C>, G>["consumes"]>,
  Scope
>;

/** A `gdo` block so far, with the values it has named. */
export interface Steps<E extends Necessity, C extends Necessity, Scope> {
  /** Runs a parser, and names its value. */
  let<Name extends string, P extends Parser>(
    name: Name,
    parser: P,
  ): After<E, C, P["grade"], Extended<Scope, Name, ValueOf<P>>>;
  /** Runs a parser that depends on the values so far. This is `bind`. */
  let<Name extends string, P extends Parser, G extends Grade = Fallible>(
    name: Name,
    next: (scope: Scope) => P,
    grade?: G,
  ): After<E, C, G, Extended<Scope, Name, ValueOf<P>>>;
  /** Runs a parser, and drops its value. */
  skip<P extends Parser>(parser: P): After<E, C, P["grade"], Scope>;
  return<T>(result: (scope: Scope) => T): Parser<E, C, T>;
}

type Scoped = Parser<Necessity, Necessity, object>;

function steps(soFar: Scoped): unknown {
  return {
    let: (name: string, step: Parser | ((scope: object) => Parser), grade?: Grade) =>
      steps(
        typeof step === "function"
          ? bind(soFar, (scope) => map(step(scope), (value) => ({ ...scope, [name]: value })), grade)
          : map(seq(soFar, step), ([scope, value]) => ({ ...scope, [name]: value })),
      ),
    skip: (parser: Parser) => steps(terminated(soFar, parser)),
    return: (result: (scope: object) => unknown) => map(soFar, result),
  };
}

/**
 * Do-notation. It is a chain rather than a generator, whose type shows only what may be yielded.
 *
 * @example gdo.let("key", name).skip(char("=")).let("value", name).return(({ key, value }) => [key, value])
 */
export const gdo = steps(map(pure(null), () => ({}))) as Steps<"never", "never", unknown>;
