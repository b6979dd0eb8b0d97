import { GrammarError } from "../grammar/grammar-error.ts";
import type { Node } from "../grammar/node.ts";
import { buildParts, type Part, reachable } from "./graph.ts";
import { mutesChildren } from "./place-memos.ts";

/** Parts with no check under them. What a `bind` returns can lead to these, and must not pay for them again. */
const cleared = new WeakSet<Part>();

/** A check runs when its value is made. One whose value is dropped would let everything through, in silence. */
export function findDroppedChecks(parts: readonly Part[]): GrammarError[] {
  const inside = ({ children }: Part): Part[] => children.filter((child) => !cleared.has(child));
  // `bind` makes the value of its operand wherever it stands.
  const dropped = reachable(parts.filter(mutesChildren).flatMap(inside), (part) =>
    part.node.kind === "bind" ? [] : inside(part),
  );
  const checks = [...dropped].filter((part) => isCheck(part) || tokenOf(part).some(isCheck));
  if (checks.length === 0) for (const part of dropped) cleared.add(part);
  return checks.map(({ node, rule }) => {
    const message =
      `a refine${rule ? ` in ${rule}` : ""} would never run, since its value is dropped by text, preceded or the like; ` +
      "keep the value, or refine the whole";
    return new GrammarError("unsupported", message, [node as Node]);
  });
}

/** For the capture of a token, the lexer's parts that make its value. */
function tokenOf({ node }: Part): Part[] {
  if (node.kind !== "capture" || node.shape.kind !== "payload" || node.item.kind !== "set") return [];
  return node.item.lexer ? buildParts(node.item.lexer.tokens[node.item.set[0]].node) : [];
}

function isCheck({ node }: Part): boolean {
  if (node.kind !== "capture" || node.shape.kind !== "template") return false;
  return node.shape.template.kind === "call" && node.shape.template.check === true;
}
