import { type Fault, ROOT, type ShapeOf, type Tape } from "../../../core/index.ts";
import { Calculator, type Operator, Undefined } from "./calculator.ts";

/** An operator, waiting for the end of the operand on its right. */
interface Waiting {
  readonly entry: number;
  readonly unary: boolean;
  readonly until: number;
}

/**
 * The value of a tree as a JSON number, or the first operation that has none.
 *
 * The tree is never built. Its leaves are on the tape in the order written, a text for each literal and a constant for
 * each operator, and the entry after an operator is the whole of its right operand.
 */
export function evaluate(tape: Tape): string | Fault {
  const calculator = new Calculator();
  // Not recursion: `2^2^…^2` is as deep as it is long.
  const waiting: Waiting[] = [];
  let operandIsDue = true;
  let offset = 0;
  try {
    for (let entry = ROOT, end = tape.after(ROOT); entry < end; ) {
      const kind = tape.kindOf(entry);
      if (kind === "constant") {
        const operand = tape.after(entry);
        waiting.push({ entry, unary: operandIsDue, until: tape.after(operand) });
        operandIsDue = true;
        entry = operand;
      } else if (kind === "text") {
        offset = tape.startOf(entry);
        calculator.push(tape.text, offset, tape.endOf(entry));
        operandIsDue = false;
        entry = tape.after(entry);
      } else entry = tape.firstChild(entry);

      while (waiting.at(-1)?.until === entry) {
        const { entry: sign, unary } = waiting.pop() as Waiting;
        const operator = (tape.shapeOf(sign) as ShapeOf<"constant">).value as Operator;
        offset = tape.startOf(sign);
        if (unary) calculator.sign(operator);
        else calculator.apply(operator);
      }
    }
    return calculator.result();
  } catch (error) {
    if (error instanceof Undefined) return { code: error.code, message: error.message, offset, hint: error.hint };
    throw error;
  }
}
