import { grades } from "../grammar/grade.ts";
import { captured, computed, constantOf, EMPTY } from "../grammar/node.ts";
import { graded, type Like, nodeOf, type Parser, type ValueOf } from "../grammar/parser.ts";

/** Gives `value`, and reads nothing. @example pure(0) */
export const pure = <const T>(value: T): Parser<"never", "never", T> => graded(constantOf(value), grades.pure);

/** Fails with this message. @example fail("tabs are not allowed") */
export const fail = (message: string): Parser<"always", "never", never> =>
  graded({ kind: "fail", message }, grades.empty);

/** Succeeds only at the end of the input. */
export const eof: Parser<"possibly", "never", null> = graded(constantOf(null, { kind: "end" }), grades.lookahead);

/** The current offset, in bytes of UTF-8. */
export const position: Parser<"never", "never", number> = graded(captured({ kind: "position" }, EMPTY), grades.pure);

/**
 * Transforms a value. Without `bind`, `apply` runs only after the whole parse has succeeded.
 *
 * @example map(takeWhile1(range("0", "9")), Number)
 */
export function map<P extends Parser, U>(parser: P, apply: (value: ValueOf<P>) => U): Like<P, U> {
  return graded(
    computed(nodeOf(parser), (value) => apply(value)),
    parser.grade,
  );
}
