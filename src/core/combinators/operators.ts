import { andThen, grades } from "../grammar/grade.ts";
import type { Necessity } from "../grammar/necessity.ts";
import { captured, computed, loopOf, sequenceOf } from "../grammar/node.ts";
import { type Graded, graded, type Parser, type ValueOf } from "../grammar/parser.ts";
import { type LoopedWith, type OneOrMore, requireConsuming } from "./repetition.ts";

type Combine<T> = (left: T, right: T) => T;
type Operator<P extends Parser> = Parser<Necessity, Necessity, Combine<ValueOf<P>>>;

/** Operands combined from the left. @example chainl1(number, constant(char("-"), (a, b) => a - b)) */
export function chainl1<P extends Parser, O extends Operator<P>>(
  operand: P,
  operator: LoopedWith<P, O>,
): Graded<OneOrMore<P>, ValueOf<P>> {
  return chain("chainl1", operand, operator, (items) => {
    let result = items[0];
    for (let at = 1; at < items.length; at += 2) result = (items[at] as Combine<unknown>)(result, items[at + 1]);
    return result;
  });
}

/** Operands combined from the right. @example chainr1(number, constant(char("^"), Math.pow)) */
export function chainr1<P extends Parser, O extends Operator<P>>(
  operand: P,
  operator: LoopedWith<P, O>,
): Graded<OneOrMore<P>, ValueOf<P>> {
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
