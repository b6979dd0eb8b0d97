import { Type } from "@sinclair/typebox";
import type { Entry } from "../../document/entry.ts";
import { CODE_FENCE, type Hint, INVISIBLE_CHARACTER, UNBALANCED_PARENTHESES } from "../../document/hints.ts";
import { readTree } from "../../document/read.ts";
import { lambda } from "./grammar.ts";

const hints: readonly Hint[] = [
  CODE_FENCE,
  INVISIBLE_CHARACTER,
  {
    at: /^\p{L}/u,
    before: /[\\λ]\s*[\p{L}\w']+\s+$/u,
    hint: "An abstraction has one parameter, then a dot: \\x. \\y. body.",
  },
  { at: /^(->|=>|→)/, hint: "Write a dot after the parameter: \\x. body." },
  ...UNBALANCED_PARENTHESES,
];

export const lambdaEntry: Entry = {
  name: "lambda",
  description: "The untyped lambda calculus, as a syntax tree.",
  example: "(λf. λx. f (f x)) (\\y. y)",
  options: Type.Object({}),
  variants: [lambda],
  costPerByte: 100,
  read: (text, _options, context) => readTree(lambda, text, context, hints),
};
