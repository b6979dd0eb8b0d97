import type { Grade } from "./grade.ts";
import type { Necessity, Widen } from "./necessity.ts";
import type { Node } from "./node.ts";

declare const value: unique symbol;

/** A grammar that gives a `T`. `Errors` and `Consumes` are each its run-time grade, or `"possibly"`. */
export class Parser<Errors extends Necessity = Necessity, Consumes extends Necessity = Necessity, T = unknown> {
  declare readonly [value]: T;
  readonly grade: Grade<Errors, Consumes>;
  /** @internal */
  readonly node: Node;

  /** @internal */
  constructor(node: Node, grade: Grade<Errors, Consumes>) {
    this.node = node;
    this.grade = grade;
    Object.freeze(this);
  }
}

/** The type of the value that a parser gives. */
export type ValueOf<P extends Parser> = P[typeof value];

// What comes out of a condition has no name. So with one on `_`, which always holds, editors and declaration files show
// a plain `Parser`, and not every step by which its grade was worked out.

export type Graded<G extends Grade, T, _ = true> = _ extends true
  ? Parser<Widen<G["errors"]>, Widen<G["consumes"]>, T>
  : never;

/** A parser with the grade of `P`. */
export type Like<P extends Parser, T = ValueOf<P>, _ = true> = _ extends true ? Graded<P["grade"], T> : never;

export type Conditional<T> = Parser<"possibly", "always", T>;
export type Flexible<T> = Parser<"never", "possibly", T>;

/** The one cast between grades as values and as types. A test checks that the two tables agree. */
export const graded = <P extends Parser>(node: Node, grade: Grade): P => new Parser(node, grade) as P;

/** A parser's node. JavaScript callers get here with strings and `undefined`. */
export function nodeOf(parser: Parser): Node {
  if (parser instanceof Parser) return parser.node;
  const advice = typeof parser === "string" ? `; write string(${JSON.stringify(parser)}) to match text` : "";
  throw new TypeError(`expected a parser, got ${parser === null ? "null" : typeof parser}${advice}`);
}
