import { CODE_FENCE, type Hint, INVISIBLE_CHARACTER, UNBALANCED_PARENTHESES } from "../../document/hints.ts";

const OUTSIDE_TEXT = /^([(|]|$)/;

const ABNF =
  "This looks like ABNF, which is another notation. Write a+ for 1*a, a* for *a, a|2..4| for 2*4a, a? for [a], " +
  '[\\x41-\\x5A] for %x41-5A, "a"i for "a", "//" for ";", and "_" for "-" in names. Put longer alternatives first.';
const EBNF =
  'This looks like EBNF, which is another notation. A rule is written: name = "text". Write "/" for "|", a* for { a }, ' +
  'a? for [ a ], "\\x41" for #x41, and spaces for commas. Put longer alternatives first.';

/** The usual slips in a grammar file. Most are habits from regular expressions and from other notations. */
export const hints: readonly Hint[] = [
  CODE_FENCE,
  INVISIBLE_CHARACTER,
  { opened: /^\/\*/, hint: 'A comment is never closed. Add the missing "*/".' },
  {
    opened: /^\{[^\w]/,
    at: /^$/,
    hint: "A code block is never closed. Its braces must balance, even those in quotes.",
  },
  { opened: /^["']/, at: /^[pP]/, before: /\\$/, hint: "A Unicode property goes in a class: [\\p{L}]." },
  { at: /^\d/, before: /\\$/, hint: "There are no octal escapes or back-references. Write \\x41 or \\u{41}." },
  { before: /\\u\{[\da-f]*$/i, hint: "Write a code point as \\u{1F600}, from 0 to 10FFFF." },
  { before: /\\[xu][\da-f]*$/i, hint: "Write \\x41, \\u0041 or \\u{41}. For a backslash itself, write \\\\." },
  { opened: /^["']/, hint: 'A literal must end on its own line. Inside one, write \\n, \\" and \\\\.' },
  { opened: /^\[/, hint: "A class must end on its own line. Inside one, write \\n, \\] and \\\\." },
  { at: /^[“”‘’]/, hint: "Use straight quotes, \" or ', in place of curly ones." },
  { at: /^::=/, hint: EBNF },
  { at: /^:?=/, before: /(^|\n)\s*[\p{L}\w]+\s*::?$/u, hint: EBNF },
  { at: /^#x[\da-f]/i, hint: EBNF },
  { at: /^\*/, before: /(^|\n)\s*\($/, hint: EBNF },
  { at: /^(\(\*|\[\d+\]|<[\p{L}\w -]+>\s*::=|[\w-]*\s*::=)/u, hint: EBNF },
  { at: /^,.*;\s*(\n|$)/, opened: OUTSIDE_TEXT, hint: EBNF },
  { at: /^(%[xdb][\da-f]|%[si]"|\d*\*\d*[\p{L}(["%]|\d+[A-Z(%])/iu, before: /(^|[\s=/(])$/, hint: ABNF },
  { at: /^\//, before: /=$/, hint: ABNF },
  { at: /^;/, before: /^\s*$/, hint: ABNF },
  { before: /(^|\s); +[^\n=]*$/, hint: ABNF },
  { at: /^-\p{L}.*(%x[\dA-F]|\d\*|[ (]\*[\p{L}(]|\b(ALPHA|DIGIT|CRLF|SP)\b)/su, before: /[\p{L}\d]$/u, hint: ABNF },
  { at: /^(::?=?|<-|←|->|→)/, before: /(^|\n)\s*[\p{L}\w]+\s*$/u, hint: 'A rule is written: name = "text".' },
  { at: /^(:?=|<-|←)/, before: /(^|\n)\s*[\p{L}\w]+\s*:?\s*$/u, hint: 'A rule is written: name = "text".' },
  { at: /^-\p{L}/u, before: /[\p{L}\d]$/u, hint: 'A name cannot hold "-". Use "_".' },
  { at: /^<\p{L}/u, hint: "Write a rule's name without angle brackets." },
  {
    at: /^(\d|\.\.)/,
    before: /\|\s*[\p{L}\w]+\s*\|\s*$/u,
    hint: 'The "|name|" before this reads as a count for the delimiter. Put the first repetition in parentheses.',
  },
  { opened: /^\|\s*(\d|\.\.)/, hint: 'Counts are written |3|, |2..5| or |1.., ","|.' },
  { opened: /^\|/, hint: 'Alternatives are separated by "/", not "|".' },
  { at: /^\p{Cc}\[\d/u, hint: "This is a terminal's colour code. Copy the grammar as plain text." },
  { at: /^#/, hint: 'A comment begins with "//".' },
  {
    at: /^\\/,
    hint: 'An escape goes in a literal or a class, as in "\\n". For \\d, \\w and \\s, write a class: [0-9].',
  },
  { at: /^[?*+|]/, before: /[?*+|]\s*$/, hint: "An item takes one suffix. For a second, use parentheses: (a+)?." },
  { at: /^[$&!]/, before: /[$&!]\s*$/, hint: "An item takes one prefix. For a second, use parentheses: $(!a)." },
  { before: /@\s*$/, at: /^\s/, hint: 'Write "@" directly before its item.' },
  { at: /^,/, opened: OUTSIDE_TEXT, hint: 'Items are separated by spaces. To match a comma, write ",".' },
  { at: /^\^/, hint: "The first rule always matches the whole input, so there is no need for ^ or $." },
  ...UNBALANCED_PARENTHESES,
  {
    opened: /^\([\s\S]*\n/,
    at: /^[\p{L}_][\p{L}\w]*\s*(".*"\s*)?=/u,
    hint: 'A "(" is never closed. Add the missing ")".',
  },
  {
    at: /^($|[/)]|[\p{L}_][\p{L}\w]*\s*(".*"\s*)?=)/u,
    before: /[=/(]\s*$/,
    hint: 'An alternative cannot be empty. To match nothing, write "".',
  },
  {
    at: /^(=|[\p{L}_][\p{L}\w]*\s*(".*"\s*)?=)/u,
    hint: 'Each rule begins on a line of its own. To match an equals sign, write "=".',
  },
];
