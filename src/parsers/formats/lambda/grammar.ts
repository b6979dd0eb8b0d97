import {
  anyOf,
  between,
  type Conditional,
  char,
  choice,
  commit,
  fold,
  hidden,
  label,
  lexeme,
  nested,
  preceded,
  range,
  record,
  rule,
  rules,
  seq,
  takeWhile,
  terminated,
  text,
  whiteSpace,
} from "../../../core/index.ts";
import { digit } from "../numbers.ts";

export type Term =
  | { type: "variable"; name: string }
  | { type: "abstraction"; parameter: string; body: Term }
  | { type: "application"; callee: Term; argument: Term };

// Greek letters too, except λ itself.
const letter = anyOf(range("a", "z"), range("A", "Z"), "_", range("α", "κ"), range("μ", "ω"));
const name = lexeme(rule("name", label("a name", text(seq(letter, takeWhile(anyOf(letter, digit, "'")))))));

// A body reaches as far right as it can, so what may follow it may also continue it.
// Committing after each opener keeps that deterministic.
const { term } = rules<Record<"term" | "operand" | "abstraction", Term>>({
  term: (r) => fold(r.operand, "callee", { type: "application", argument: r.operand }),
  operand: (r) =>
    label(
      "a term",
      choice(
        record({ type: "variable", name }),
        r.abstraction,
        lexeme(between(lexeme(char("(")), commit(r.term), commit(char(")")))),
      ),
    ),
  abstraction: (r) =>
    nested(
      lexeme(anyOf("\\λ")),
      commit(record({ type: "abstraction", parameter: terminated(name, lexeme(char("."))), body: r.term })),
    ),
});

export const lambda: Conditional<Term> = preceded(hidden(whiteSpace), term);
