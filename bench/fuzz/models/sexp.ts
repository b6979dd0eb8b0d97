// S-expressions as docs/grammars.md has them, by recursive descent over regular expressions. It shares no code with src/.

const SPACE = " \\t\\r\\n\\f\\v\\u00a0";
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d{1,3})?$/;
const ESCAPED: Record<string, string> = { '"': '"', "\\": "\\", n: "\n", r: "\r", t: "\t" };
const MARKS: Record<string, string> = {
  "'": "quote",
  "`": "quasiquote",
  ",@": "unquote-splicing",
  ",": "unquote",
  "#'": "function",
};

const sticky = (source: string): RegExp => new RegExp(source, "suy");
const blank = sticky(`[${SPACE}]+`);
const inAtom = (ends: string): string => `[^${SPACE}()";${ends}]`;

const ATOMS: Record<string, RegExp> = {
  plain: sticky(`${inAtom("")}+`),
  smtlib: sticky(`${inAtom("|")}+`),
  lisp: sticky(`(#\\\\.|${inAtom("[\\]`,")})${inAtom("[\\]`,")}*`),
  emacs: sticky(`(\\\\.|${inAtom("[\\]`,'\\\\")})+`),
};

class Refused extends Error {}

/** Undoes escapes. `dropped` matches those that stand for nothing. */
const unescaped = (text: string, dropped = "(?!)"): string =>
  text.replace(new RegExp(`\\\\(?:${dropped}|(["\\\\nrt]))`, "g"), (_, letter) => ESCAPED[letter] ?? "");

/** The value as JSON, or `undefined` if the text is not in the dialect. */
export function modelSexp(text: string, dialect: string): string | undefined {
  const isLisp = dialect === "lisp" || dialect === "emacs";
  let at = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  }

  function need(pattern: RegExp): RegExpExecArray {
    const match = take(pattern);
    if (!match) throw new Refused();
    return match;
  }

  function blockComment(open: RegExp, close: RegExp): boolean {
    if (!take(open)) return false;
    for (let depth = 1; depth > 0; ) depth += take(open) ? 1 : take(close) ? -1 : need(/./suy) && 0;
    return true;
  }

  function comment(): unknown {
    if (dialect === "wat") return take(/;;[^\r\n]*/y) || blockComment(/\(;/y, /;\)/y);
    if (dialect === "lisp" && (blockComment(/#\|/y, /\|#/y) || (take(/#;/y) && form()))) return true;
    return take(/;[^\r\n]*/y);
  }

  function space(): void {
    while (take(blank) || comment());
  }

  function formsUpTo(close: RegExp): string {
    const forms: string[] = [];
    for (space(); !take(close); space()) forms.push(form());
    return `[${forms}]`;
  }

  function blockString(): string | undefined {
    let value: string | undefined;
    for (let opener = take(/"\\([|>])/y); opener; opener = take(/[ \t\f]*"\\([|>])/y)) {
      need(/ |(?=\r?\n|$)/y);
      const [line] = need(/[^\n]*\n?/y);
      value = (value ?? "") + (opener[1] === ">" ? line : unescaped(line, "\\r?\\n"));
    }
    return value;
  }

  function string(): string {
    if (dialect === "smtlib") return need(/"((?:[^"]|"")*)"(?!")/y)[1].replaceAll('""', '"');
    const dropped = { dune: "\\r?\\n[ \\t\\f]*", emacs: "\\r?\\n| " }[dialect];
    return (dialect === "dune" ? blockString() : undefined) ?? unescaped(need(/"((?:[^"\\]|\\.)*)"/sy)[1], dropped);
  }

  function character(): string {
    const start = at;
    need(/\?(\\[ACHMSs]-|\\\^)*/y);
    if (take(/\\N\{/y)) need(/[^}]*\}/y);
    else take(/[ \t]|\\?.[\dA-Za-z]*/suy);
    return text.slice(start, at);
  }

  function form(): string {
    const symbol = (name: string): string => JSON.stringify({ symbol: name });
    space();
    if (take(/\(/y)) return formsUpTo(/\)/y);
    if (isLisp && take(/\[/y)) return formsUpTo(/]/y);
    if (text[at] === '"') return JSON.stringify(string());
    const mark = isLisp && take(dialect === "emacs" ? /['`]|,@?|#'/y : /['`]|,@?/y);
    if (mark) return `[${symbol(MARKS[mark[0]])},${form()}]`;
    if (text[at] === "|" && (dialect === "lisp" || dialect === "smtlib")) return symbol(need(/\|([^|]*)\|/y)[1]);
    if (text[at] === "?" && dialect === "emacs") return symbol(character());
    const [atom] = need(ATOMS[dialect] ?? ATOMS.plain);
    return NUMBER.test(atom) ? atom : symbol(atom);
  }

  try {
    return formsUpTo(/$/y);
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}
