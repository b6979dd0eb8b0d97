import { andThen, grades } from "../grammar/grade.ts";
import type { Necessity } from "../grammar/necessity.ts";
import { captured, computed, loopOf, sequenceOf } from "../grammar/node.ts";
import { type Graded, graded, type Parser, type ValueOf } from "../grammar/parser.ts";
import { type LoopedWith, type OneOrMore, requireConsuming } from "./repetition.ts";

type Combine<T> = (left: T, right: T) => T;
type Operator<Left, Right> = Parser<Necessity, Necessity, (left: Left, right: Right) => unknown>;

/** The value of a chain: a lone operand, or what an operator makes, which may be wider, as a tree is than its leaves. */
export type Chained<P extends Parser, O extends Parser> = ValueOf<P> | ResultOf<ValueOf<O>>;
type ResultOf<F> = F extends (left: never, right: never) => infer Result ? Result : never;

/** Operands combined from the left. @example chainl1(number, constant(char("-"), (a: number, b: number) => a - b)) */
export function chainl1<P extends Parser, O extends Parser>(
  operand: P,
  operator: LoopedWith<P, O> & Operator<Chained<P, O>, ValueOf<P>>,
): Graded<OneOrMore<P>, Chained<P, O>> {
  return chain("chainl1", operand, operator, (items) => {
    let result = items[0];
    for (let at = 1; at < items.length; at += 2) result = (items[at] as Combine<unknown>)(result, items[at + 1]);
    return result;
  });
}

/** Operands combined from the right. @example chainr1(number, constant(char("^"), Math.pow)) */
export function chainr1<P extends Parser, O extends Parser>(
  operand: P,
  operator: LoopedWith<P, O> & Operator<ValueOf<P>, Chained<P, O>>,
): Graded<OneOrMore<P>, Chained<P, O>> {
  return chain("chainr1", operand, operator, (items) => {
    let result = items.at(-1);
    for (let at = items.length - 2; at > 0; at -= 2) result = (items[at] as Combine<unknown>)(items[at - 1], result);
    return result;
  });
}

/** `reduce` gets the operands and operators as they came. */
function chain<R extends Parser>(
  name: string,
  operand: Parser,
  operator: Parser,
  reduce: (items: unknown[]) => unknown,
): R {
  requireConsuming(name, operand, operator);
  const items = captured({ kind: "list" }, sequenceOf(operand.node, loopOf(sequenceOf(operator.node, operand.node))));
  const node = computed(items, (list) => reduce(list as unknown[]));
  return graded(node, andThen(operand.grade, grades.flexible));
}
