import {
  between,
  type Conditional,
  choice,
  commit,
  constant,
  fold,
  label,
  lookahead,
  nested,
  optional,
  preceded,
  record,
  rules,
  sepBy1,
  seq,
  text,
} from "../../../core/index.ts";
import { tokens } from "./tokens.ts";

export type ImpExpression =
  | { type: "number"; text: string }
  | { type: "variable"; name: string }
  | { type: "boolean"; value: boolean }
  | { type: "unary"; op: string; operand: ImpExpression }
  | { type: "binary"; op: string; left: ImpExpression; right: ImpExpression };

export type Command =
  | { type: "skip" }
  | { type: "assign"; name: string; value: ImpExpression }
  | { type: "sequence"; commands: Command[] }
  | { type: "if"; condition: ImpExpression; then: Command; else: Command }
  | { type: "while"; condition: ImpExpression; body: Command };

const parenthesized = <T>(inside: Conditional<T>): Conditional<T> => between(tokens.open, inside, tokens.close);

const chain = (operand: Conditional<ImpExpression>, op: Conditional<string>): Conditional<ImpExpression> =>
  fold(operand, "left", { type: "binary", op: label("an operator", op), right: operand });

const { sum, condition } = rules<
  Record<"sum" | "product" | "factor" | "condition" | "conjunction" | "test", ImpExpression>
>({
  sum: (r) => chain(r.product, choice(tokens.plus, tokens.minus, tokens.sign)),
  product: (r) => chain(r.factor, tokens.times),
  factor: (r) =>
    choice(
      record({ type: "number", text: label("a number", text(seq(optional(tokens.sign), tokens.digits))) }),
      record({ type: "variable", name: tokens.name }),
      parenthesized(r.sum),
    ),
  condition: (r) => chain(r.conjunction, tokens.or),
  conjunction: (r) => chain(r.test, tokens.and),
  test: (r) =>
    label(
      "a condition",
      choice(
        record({ type: "boolean", value: choice(constant(tokens.true, true), constant(tokens.false, false)) }),
        nested(tokens.not, record({ type: "unary", op: "!", operand: r.test })),
        parenthesized(r.condition),
        record({ type: "binary", left: r.sum, op: choice(tokens.equals, tokens.atMost), right: r.sum }),
      ),
    ),
});

export const { commands: imp } = rules<Record<"commands" | "command", Command>>({
  // Only the first command is read twice to tell a sequence from a single one.
  commands: (r) =>
    choice(
      preceded(
        lookahead(seq(r.command, tokens.semicolon)),
        commit(record({ type: "sequence", commands: sepBy1(r.command, tokens.semicolon) })),
      ),
      r.command,
    ),
  command: (r) =>
    label(
      "a command",
      choice(
        preceded(tokens.skip, record({ type: "skip" })),
        record({ type: "assign", name: tokens.name, value: preceded(tokens.assign, sum) }),
        between(
          tokens.if,
          record({
            type: "if",
            condition,
            // biome-ignore lint/suspicious/noThenProperty: the tree's contract names this field, and it is never a function.
            then: preceded(tokens.thenWord, r.commands),
            else: preceded(tokens.else, r.commands),
          }),
          tokens.done,
        ),
        between(tokens.while, record({ type: "while", condition, body: preceded(tokens.do, r.commands) }), tokens.done),
        parenthesized(r.commands),
      ),
    ),
});
