import { Abort } from "../diagnostics/diagnostic.ts";
import { grades } from "../grammar/grade.ts";
import { captured, computed, constantOf, EMPTY, filled } from "../grammar/node.ts";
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
  const node = computed(nodeOf(parser), (value) => apply(value));
  return graded(node, parser.grade);
}

/**
 * Checks a value, without giving up linear time as `bind` would. Like `map`, `test` runs once the whole input has
 * matched, so a value that it refuses ends the parse with `message`, at the value's start: nothing else is tried.
 *
 * @example refine(number, (n) => n <= 255, "an octet is at most 255")
 */
export function refine<P extends Parser, T extends ValueOf<P> = ValueOf<P>>(
  parser: P,
  test: ((value: ValueOf<P>) => value is T) | ((value: ValueOf<P>) => boolean),
  message: string | ((value: ValueOf<P>) => string),
): Like<P, T> {
  if (typeof test !== "function" || !["string", "function"].includes(typeof message))
    throw new TypeError("refine needs a parser, a test and a message");
  const apply = (value: unknown, start: number): unknown => {
    if (test(value)) return value;
    throw new Abort("syntax", typeof message === "string" ? message : message(value), start);
  };
  const node = filled({ kind: "call", of: { kind: "capture", index: 0 }, apply, check: true }, nodeOf(parser));
  return graded(node, parser.grade);
}
