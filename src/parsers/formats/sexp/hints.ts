import { CODE_FENCE, type Hint, UNBALANCED_PARENTHESES } from "../../document/hints.ts";

export const LOOKS_LIKE_LISP =
  "This looks like Lisp, where ', `, [ and # have meanings that plain S-expressions lack. Send dialect=lisp to read it so.";

export const hints: readonly Hint[] = [
  CODE_FENCE,
  {
    at: /^$/,
    opened: /^"/,
    hint: "A string is never closed. Add its closing quote, or look for a stray quote before it.",
  },
  { at: /^$/, opened: /^\|/, hint: 'A quoted symbol is never closed. Add its closing "|".' },
  { at: /^$/, opened: /^#\|/, hint: "A block comment is never closed." },
  {
    at: /^$/,
    opened: /^\(;/,
    hint: 'This "(;" is never closed. Only with dialect=wat does it begin a block comment, which ends at ";)".',
  },
  {
    at: /^;/,
    hint: "In WebAssembly text a comment begins with ;; and not with one. If this is another language, send dialect=plain.",
  },
  { at: /^\)/, opened: /^\[/, hint: 'The open bracket is a "[", which needs a "]".' },
  { at: /^\]/, opened: /^\(/, hint: 'The open bracket is a "(", which needs a ")".' },
  { at: /^([)\]]|$)/, before: /(['`,@]|#;)\s*$/, hint: "A quote mark or #; must have a form after it." },
  ...UNBALANCED_PARENTHESES,
];
