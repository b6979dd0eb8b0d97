import { Type } from "@sinclair/typebox";
import type { Entry } from "../../document/entry.ts";
import { CODE_FENCE, type Hint, INVISIBLE_CHARACTER, UNBALANCED_PARENTHESES } from "../../document/hints.ts";
import { readTree } from "../../document/read.ts";
import { imp } from "./grammar.ts";

const hints: readonly Hint[] = [
  CODE_FENCE,
  INVISIBLE_CHARACTER,
  { at: /^(done\b|else\b|\)|$)/, before: /;\s*$/, hint: "A semicolon goes between commands, not after the last one." },
  { at: /^(=|<|>|!=)/, before: /=$/, hint: "The only comparisons are = and <=." },
  { at: /^(<(?!=)|>|!=)/, hint: "The only comparisons are = and <=." },
  { at: /^=/, before: /(^|;|\b(do|then|else))\s*\w+\s*$/, hint: "Assignment is written :=." },
  { at: /^$/, opened: /^(if|while)/, hint: "Every if and while ends with done." },
  { at: /^done\b/, opened: /^if\b(?!.*\belse\b)/s, hint: "Every if has an else. Write else skip to do nothing." },
  { at: /^(do|then)\b/, hint: "A condition is true, false or a comparison, such as 1 <= x." },
  { at: /^(\w+\s*:=|skip\b|if\b|while\b)/, before: /[\w)]\s+$/, hint: "Commands need a semicolon between them." },
  ...UNBALANCED_PARENTHESES,
];

export const impEntry: Entry = {
  name: "imp",
  description: "The small imperative language IMP, as a syntax tree. It is parsed, never run.",
  example: "n := 5; f := 1;\nwhile 1 <= n do\n  f := f * n;\n  n := n - 1\ndone\n",
  options: Type.Object({}),
  variants: [imp],
  costPerByte: 500,
  read: (text, _options, context) => readTree(imp, text, context, hints),
};
