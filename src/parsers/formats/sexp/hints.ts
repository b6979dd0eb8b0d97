import { CODE_FENCE, type Hint, UNBALANCED_PARENTHESES } from "../../document/hints.ts";

/** What to say at the sign of another dialect: a warning if the text could be read all the same, and else a hint. */
export const LOOKS_LIKE = {
  lisp: {
    code: "looks_like_lisp",
    message:
      "This looks like Lisp, where ', `, [ and # have meanings that plain S-expressions lack. Send dialect=lisp to read it so.",
  },
  emacs: {
    code: "looks_like_emacs",
    message:
      "This looks like Emacs Lisp, where ? begins a character, as in ?\\( and ?;. Send dialect=emacs to read it so.",
  },
  dune: {
    code: "looks_like_dune",
    message:
      'This looks like a block string of dune, where "\\| begins a string that ends with its line. Send dialect=dune to read it so.',
  },
};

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
  { before: /"\\[|>]$/, hint: 'In a block string, a space must follow the "\\| or "\\> that begins each line.' },
  { at: /^\)/, opened: /^\[/, hint: 'The open bracket is a "[", which needs a "]".' },
  { at: /^\]/, opened: /^\(/, hint: 'The open bracket is a "(", which needs a ")".' },
  { at: /^([)\]]|$)/, before: /(['`,@]|#;)\s*$/, hint: "A quote mark or #; must have a form after it." },
  ...UNBALANCED_PARENTHESES,
];
