import { decode, type Fault } from "../../core/index.ts";

/** A usual slip, known by the text around a syntax error. All the conditions given must hold. */
export interface Hint {
  /** Matches the text from the error on. */
  readonly at?: RegExp;
  /** Matches the text up to the error. */
  readonly before?: RegExp;
  /** Matches the text from the innermost open bracket or quote on, or "" if there is none. */
  readonly opened?: RegExp;
  readonly hint: string;
}

/** Bytes that the patterns see. It keeps their cost constant, whatever they are. */
const WINDOW = 200;

/** The fault, with the first hint that fits it. */
export function withHint(fault: Fault, text: Uint8Array, hints: readonly Hint[]): Fault {
  if (fault.code !== "syntax") return fault;
  const { offset, openedAt } = fault;
  const seen = {
    at: decode(text, offset, offset + WINDOW),
    before: decode(text, Math.max(offset - WINDOW, 0), offset),
    opened: openedAt === undefined ? "" : decode(text, openedAt, Math.min(openedAt + WINDOW, offset + 1)),
  };
  const fits = (hint: Hint): boolean =>
    (["at", "before", "opened"] as const).every((part) => hint[part]?.test(seen[part]) ?? true);
  const hint = hints.find(fits)?.hint;
  return hint === undefined ? fault : { ...fault, hint };
}

export const CODE_FENCE: Hint = {
  at: /^`{2,}/,
  hint: "This is a Markdown code fence, as copied from a chat. Remove the lines of ``` around the text.",
};

export const INVISIBLE_CHARACTER: Hint = {
  at: /^[\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u2060\u3000\ufeff]/,
  hint: "There is an invisible character here, such as a no-break space from a web page. Delete it or type a plain space.",
};

/** For grammars that hold nothing but brackets open. */
export const UNBALANCED_PARENTHESES: readonly Hint[] = [
  { at: /^$/, opened: /^\(/, hint: 'A "(" is never closed. Add the missing ")".' },
  { at: /^\)/, opened: /^$/, hint: 'This ")" has no "(" before it. Remove it, or add the missing "(".' },
];
