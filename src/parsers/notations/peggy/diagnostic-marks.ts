import { EMPTY, type Node } from "../../../core/index.ts";
import type { Element, Primary } from "./syntax.ts";

// The notation cannot say what is a bracket or mere white space, so it is inferred. Neither changes
// what is accepted, the value or an error's place: only what the error says.

const CLOSERS = new Map(["()", "[]", "{}", '""', "''", "``"].map(([open, close]) => [open, close]));

const plainLiteral = ({ prefix, primary, suffix }: Element): string =>
  primary.type === "literal" && prefix === null && suffix === null ? primary.text : "";

/** A sequence's nodes, with each stretch from a bracket or quote to its match nested, which gives errors `openedAt`. */
export function withBrackets(elements: readonly Element[], nodes: readonly Node[]): Node[] {
  const items: Node[] = [];
  const open: { closer: string; index: number }[] = [];
  for (const [index, element] of elements.entries()) {
    const text = plainLiteral(element);
    const [innermost, closer] = [open.at(-1), CLOSERS.get(text)];
    items.push(nodes[index]);
    if (innermost?.closer === text) {
      const inside = items.splice(innermost.index + 1);
      const opener = items.pop() ?? EMPTY;
      items.push({ kind: "nest", open: opener, item: { kind: "seq", items: inside }, bracket: true, deep: false });
      open.pop();
    } else if (closer) open.push({ closer, index: items.length - 1 });
  }
  return items;
}

/** Whether it matches a space, and nothing but white space. Errors do not suggest more of that. */
export function isWhiteSpace(primary: Primary): boolean {
  if (primary.type === "literal") return primary.text === " ";
  if (primary.type !== "class" || primary.negated) return false;
  const listed = primary.members.map((member) => ("first" in member && !member.last ? member.first : "\\p"));
  return listed.includes(" ") && listed.join("").trim() === "";
}
