// Lays out JSON from its tokens, so digits and keys stay as they were sent, and depth costs no stack.
import { clip, element } from "./dom.ts";

const MAX_TOKENS = 6000;
const MAX_TOKEN_LENGTH = 2000;
const MAX_INDENT = 24;
/** A list or an object this short stays on one line. */
const MAX_INLINE = 44;

/** The text may stop anywhere, even within a string. */
export const tokensOf = (json: string): string[] =>
  json.match(/"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{},:]|[^[\]{},:"\s]+/g) ?? [];

export const opens = (token: string): boolean => token === "[" || token === "{";
export const closes = (token: string): boolean => token === "]" || token === "}";

export const kindOf = (token: string): string =>
  token[0] === '"' || opens(token[0]) ? "string" : /^[-\d]/.test(token) ? "number" : "word";

export function jsonView(tokens: string[]): { view: HTMLElement; cut: boolean } {
  const view = element("pre", { className: "value" });
  let cut = tokens.length > MAX_TOKENS;
  let depth = 0;
  let inlineEnd = -1;
  const newLine = (): string => `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}`;

  for (const [at, token] of tokens.slice(0, MAX_TOKENS).entries()) {
    if (at > inlineEnd && opens(token)) inlineEnd = endIfShort(tokens, at);
    const inline = at <= inlineEnd;
    depth += Number(opens(token)) - Number(closes(token));
    cut ||= token.length > MAX_TOKEN_LENGTH;
    if (opens(token)) view.append(inline ? token : token + newLine());
    else if (closes(token)) view.append(inline ? token : newLine() + token);
    else if (token === ",") view.append(inline ? ", " : `,${newLine()}`);
    else if (token === ":") view.append(": ");
    else {
      const className = tokens[at + 1] === ":" ? "key" : kindOf(token);
      view.append(element("span", { className }, clip(token, MAX_TOKEN_LENGTH)));
    }
  }
  return { view, cut };
}

function endIfShort(tokens: string[], start: number): number {
  for (let at = start, depth = 0, length = 0; at < tokens.length; at++) {
    length += tokens[at].length;
    if (length > MAX_INLINE) break;
    depth += Number(opens(tokens[at])) - Number(closes(tokens[at]));
    if (depth === 0) return at;
  }
  return -1;
}
