import { type CharSet, has, invert, SURROGATES, sizeOf, spansOf, without } from "../grammar/char-set.ts";
import { childrenOf, type Lexer, type Node } from "../grammar/node.ts";

/** Sets of up to this many characters are spelled out one by one. */
const SPELLED_OUT = 4;
/** A message shows this many runs of a set. `\p{L}` has hundreds. */
const RUNS_SHOWN = 12;

const INVISIBLE = /[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;
const SHORT_ESCAPES: Record<string, string> = { " ": " ", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

const visible = (text: string): string =>
  text.replace(INVISIBLE, (char) => {
    const hex = (char.codePointAt(0) as number).toString(16).toUpperCase();
    return SHORT_ESCAPES[char] ?? (hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`);
  });

/** Text in double quotes, with escapes for what cannot be seen. */
export const quote = (text: string): string => `"${visible(text.replace(/["\\]/g, "\\$&"))}"`;

/** A set as in a regular expression: `[a-z]`, or `[^"]` where that is shorter. */
export function bracket(set: CharSet): string {
  const others = invert(set);
  const negated = others.length < set.length || (others.length === set.length && sizeOf(others) < sizeOf(set));
  const spell = (point: number): string => visible(String.fromCodePoint(point).replace(/[\\\]^-]/, "\\$&"));
  const runs = spansOf(negated ? others : set);
  const shown = runs
    .slice(0, RUNS_SHOWN)
    .map(([first, last]) =>
      first === last ? spell(first) : `${spell(first)}${last > first + 1 ? "-" : ""}${spell(last)}`,
    );
  return `[${negated ? "^" : ""}${shown.join("")}${runs.length > RUNS_SHOWN ? "…" : ""}]`;
}

/** How an error speaks of these symbols. */
export function nameSymbols(set: CharSet, lexer?: Lexer): string[] {
  if (lexer) return lexer.tokens.filter((_, symbol) => has(set, symbol)).map(({ name }) => name);
  if (invert(set).length === 0) return ["any character"];
  if (sizeOf(set) > SPELLED_OUT) return [bracket(set)];
  return spansOf(set).flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => quote(String.fromCodePoint(first + index))),
  );
}

/** One of the symbols, a printable one if there is any. */
export function sampleSymbol(set: CharSet, lexer?: Lexer): string {
  if (lexer) return set.length > 0 ? sampleToken(lexer.tokens[set[0]].node) : "";
  const [point] = [...without(set, [0, 0x21, ...SURROGATES]), ...set];
  return point === undefined ? "" : String.fromCodePoint(point);
}

/** The text of a token by the first way through its grammar, or the start of that. */
function sampleToken(token: Node): string {
  let text = "";
  const pending = [token];
  for (let steps = 0; pending.length > 0 && steps < 200; steps++) {
    const node = pending.pop() as Node;
    if (node.kind === "set") text += sampleSymbol(node.set);
    else if (node.kind === "literal") text += node.text;
    else if (node.kind === "choice") pending.push(...node.items.slice(0, 1));
    else if (node.kind !== "loop" && node.kind !== "look") pending.push(...childrenOf(node).slice(0, 200).reverse());
  }
  return text;
}
