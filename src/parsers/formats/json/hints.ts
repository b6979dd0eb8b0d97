import { CODE_FENCE, type Hint, INVISIBLE_CHARACTER } from "../../document/hints.ts";
import { RECORD_SEPARATOR } from "./grammar.ts";

const IN_STRING = /^"/;

const inString: readonly Hint[] = [
  {
    opened: IN_STRING,
    at: /^$/,
    hint: "The document ends inside a string. It was cut short, or a closing quote is missing.",
  },
  {
    opened: IN_STRING,
    before: /\\(u[\da-f]{0,3})?$/i,
    hint: "A backslash starts an escape. Write \\\\ for a backslash itself, as in a Windows path.",
  },
  {
    opened: IN_STRING,
    at: /^[\r\n]/,
    hint: "A string cannot hold a raw line break. Write \\n, or add the closing quote if it is missing.",
  },
  { opened: IN_STRING, at: /^\t/, hint: "A string cannot hold a raw tab. Write \\t." },
  {
    opened: IN_STRING,
    hint: "A string cannot hold a raw control character. Write it as \\u and four hexadecimal digits.",
  },
];

const anywhere: readonly Hint[] = [
  ...inString,
  CODE_FENCE,
  INVISIBLE_CHARACTER,
  { at: /^$/, before: /^\s*$/, hint: "The document is empty." },
  { at: /^$/, opened: /^\/\*/, hint: "A comment is never closed. Add */ where it ends." },
  {
    at: /^(t|tr|tru|f|fa|fal|fals|n|nu|nul)?$/,
    opened: /^[[{]/,
    hint: "The document ends before this bracket is closed. It was cut short, or a closing bracket is missing.",
  },
  {
    at: /^[\]}]/,
    before: /,\s*$/,
    hint: "JSON has no trailing comma. Remove the comma before this bracket, or send dialect=jsonc.",
  },
  { at: /^\/[/*]/, hint: "JSON has no comments. Remove this one, or send dialect=jsonc." },
  { at: /^#/, hint: "JSON has no comments. Remove this one." },
  { at: /^'/, hint: "Strings and keys need double quotes, not single ones." },
  {
    at: /^[“”„‘’«»]/,
    hint: 'These are curly quotes, as a word processor makes them. Replace them with straight double quotes (").',
  },
  {
    at: /^(true|false|null|none)\b/i,
    before: /(^|[[,:])\s*$/,
    hint: "JSON spells these true, false and null, in lower case. Python's json.dumps writes them so.",
  },
  { at: /^(NaN|Infinity|inf|undefined)\b/i, hint: "JSON has no NaN, Infinity or undefined. Write null, or a string." },
  {
    at: /^\d/,
    before: /(^|[^\d.])0$/,
    hint: "A number cannot begin with 0. Remove the zero, or put the code in double quotes.",
  },
  {
    at: /^[+.]\d/,
    before: /(^|[[,:])\s*$/,
    hint: "A number cannot begin with + or a point. Write 1 for +1, and 0.5 for .5.",
  },
  {
    at: /^\d/,
    before: /\d,$/,
    opened: /^\{/,
    hint: "This looks like a decimal comma. Write a decimal point, and no separator of thousands.",
  },
  {
    at: /^[\p{L}\d_$-]+\s*:/u,
    before: /[{,]\s*$/,
    opened: /^\{/,
    hint: "This key is unquoted. Put it in double quotes.",
  },
  {
    at: /^\\"/,
    hint: "The quotes are escaped, as if the document were inside a string. Remove the backslashes before them.",
  },
  { at: /^=/, before: /"\s*$/, hint: "Write a colon between a key and its value." },
  {
    at: /^[-:/\p{L}]/u,
    before: /\d$/u,
    hint: "This is not a plain decimal number. Put a date, a code or a quantity with a unit in double quotes.",
  },
  { before: /\d\.$/, hint: "A decimal point needs a digit after it." },
  { at: /^(\.\.\.|…)/, hint: "Something was left out here. Send the whole document, without the dots." },
  { at: /^[,\]}]/, before: /:\s*$/, hint: "The key has no value. Write null if there is none." },
  {
    at: /^<[!?a-z]/i,
    before: /^\s*$/,
    hint: "This looks like HTML or XML, not JSON. Perhaps an error page was saved instead of the data.",
  },
  {
    at: /^\p{L}/u,
    before: /"$/,
    opened: /^[[{]/,
    hint: 'A quote inside a string must be written \\". Or a closing quote before this is missing.',
  },
  {
    at: /^["[{\d\p{L}-]/u,
    before: /["\]}\del]\s*$/,
    opened: /^[[{]/,
    hint: "A comma or a colon seems to be missing before this.",
  },
  { at: /^\p{L}/u, before: /[[,:]\s*$/, opened: /^[[{]/, hint: "Text must be in double quotes." },
  { at: /^,/, before: /[[{,:]\s*$/, hint: "There is nothing before this comma. Remove it, or add the missing value." },
  { at: /^(\]|\})/, opened: /^$/, hint: "This bracket closes nothing. Remove it, or add the opening one." },
  { at: /^\}/, opened: /^\[/, hint: 'The open bracket is a "[", which needs a "]".' },
  { at: /^\]/, opened: /^\{/, hint: 'The open bracket is a "{", which needs a "}".' },
];

const SEPARATOR: Hint = {
  at: new RegExp(`^${RECORD_SEPARATOR}`),
  opened: /^$/,
  hint: "This is the record separator of RFC 7464. Send dialect=sequence.",
};

export const SECOND_DOCUMENT = "A second document begins here.";

export const documentHints: readonly Hint[] = [
  ...anywhere,
  SEPARATOR,
  { at: /^,?\s*["[{\d]/, opened: /^$/, before: /\S/, hint: SECOND_DOCUMENT },
  {
    before: /^\s*$/,
    hint: "A JSON document usually begins with { or [. Remove any text before it, or check that this is the right file.",
  },
  { before: /[\]}]\s*$/, opened: /^$/, hint: "The document is complete before this. Remove the text after it." },
];

/** `dialect=jsonc` would not read records. */
const inRecord = anywhere.map((hint) => ({ ...hint, hint: hint.hint.replace(", or send dialect=jsonc", "") }));

export const sequenceHints: readonly Hint[] = [
  { at: /^,/, opened: /^$/, hint: "With dialect=sequence the values have no comma between them." },
  ...inRecord,
];

export const linesHints: readonly Hint[] = [
  SEPARATOR,
  {
    at: /^[\r\n]/,
    before: /^\s*[[{]\s*$/,
    hint: "With dialect=lines each value must fit on one line. For values that take several, send dialect=sequence.",
  },
  {
    at: /^[\r\n]/,
    opened: /^[[{]/,
    hint: "The line ends before this bracket is closed. It was cut short, or its value does not fit on one line.",
  },
  { at: /^,/, opened: /^$/, before: /\S/, hint: "Each value has a line of its own, with no comma between them." },
  {
    at: /^["[{]/,
    opened: /^$/,
    before: /[\]}"]\s*$/,
    hint: "A second value begins on this line. Give it a line of its own, or send dialect=sequence.",
  },
  ...inRecord,
];
