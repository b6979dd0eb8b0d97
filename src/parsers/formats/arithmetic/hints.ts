import { CODE_FENCE, type Hint, INVISIBLE_CHARACTER, UNBALANCED_PARENTHESES } from "../../document/hints.ts";

const OPERAND = /[\d)]\s*$/;

export const hints: readonly Hint[] = [
  CODE_FENCE,
  INVISIBLE_CHARACTER,
  { at: /^$/, before: /^\s*$/, hint: "The expression is empty." },
  {
    at: /^,\d/,
    before: /\d$/,
    hint: "Write a decimal point instead of a decimal comma, and no separator of thousands: 1234.5.",
  },
  { at: /^[.'’_]\d/, before: /\d$/, hint: "Write numbers without separators of thousands: 1234567.5." },
  { at: /^%/, hint: "There is no % operator. For a percentage, divide by 100: 15/100." },
  { at: /^\*/, before: /\*$/, hint: "Write ^ for a power, instead of **." },
  { at: /^[²³¹⁰⁴-⁹]/, hint: "Write a power with ^, as in 5^2." },
  {
    at: /^\d/,
    before: /\d[^\S\r\n]+$/,
    hint: "An operator is missing between two numbers. If they are one number, remove the space.",
  },
  {
    at: /^[\d(.]/,
    before: /[\d)]\s*[\r\n]\s*$/,
    hint: "A second expression begins here. Send one at a time, or join them with an operator.",
  },
  { at: /^[\d(.]/, before: OPERAND, hint: "An operator is missing. For a product write *, as in 2*(3)." },
  { at: /^[xX·⋅∙∗](?!\p{L})/u, before: OPERAND, hint: "Write * for a product." },
  { at: /^:/, before: OPERAND, hint: "Write / for a division." },
  { at: /^[–—‐‑]/, hint: "This is a dash, as a word processor makes it. Write - for a minus." },
  { at: /^=/, hint: "Send the expression alone, without =." },
  { at: /^[[\]{}]/, hint: "Only round parentheses group." },
  { at: /^\p{Sc}/u, hint: "Leave out currency signs." },
  { at: /^[\p{L}!√]/u, hint: "There are no variables, functions or units: only numbers, + - * / ^ and parentheses." },
  { at: /^(\)|$)/, before: /[-+*/^×÷−]\s*$/, hint: "A number is missing after the operator." },
  { at: /^\)/, before: /\(\s*$/, hint: "These parentheses are empty." },
  { at: /^[*/^×÷]/, hint: "A number is missing before this operator." },
  { before: /\.$/, hint: "A decimal point needs a digit after it." },
  ...UNBALANCED_PARENTHESES,
];
