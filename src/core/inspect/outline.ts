import { bracket, quote } from "../diagnostics/names.ts";
import { invert, sizeOf } from "../grammar/char-set.ts";
import { childrenOf, type Node, type NodeOf } from "../grammar/node.ts";
import { nodeOf, type Parser } from "../grammar/parser.ts";
import { components } from "../verify/components.ts";

/** A grammar as a reader sees it, without captures or labels. It is a small tree: whatever is large is a rule. */
export type Expression =
  | { readonly kind: "terminal"; readonly text: string }
  | { readonly kind: "reference"; readonly name: string }
  /** With no items, it matches the empty text. */
  | { readonly kind: "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "choice"; readonly items: readonly Expression[] }
  | {
      readonly kind: "repeat";
      readonly item: Expression;
      readonly min: number;
      readonly max: number;
      readonly separator?: Expression;
    }
  | { readonly kind: "lookahead"; readonly item: Expression; readonly negated: boolean };

export interface Definition {
  readonly name: string;
  readonly expression: Expression;
}

interface Part {
  readonly expression: Expression;
  readonly terms: number;
  readonly depth: number;
}

/** An unnamed part gets a name past this many terms if it is used twice, and past this depth in any case. */
const MAX_REPEATED = 16;
const MAX_DEPTH = 24;
/** A literal is a term for each of this many characters. */
const TERM_LENGTH = 20;

const NOTHING: Expression = { kind: "sequence", items: [] };

/** The grammar's rules, the starting one first. */
export function outline(parser: Parser): Definition[] {
  const root = nodeOf(parser);
  const uses = new Map<Node, number>([[root, 1]]);
  for (const node of uses.keys()) for (const child of partsOf(node)) uses.set(child, (uses.get(child) ?? 0) + 1);

  const names = new Map<Node, string>();
  const taken = new Map<string, number>();
  const name = (node: Node, wanted: string): void => {
    let unique = wanted;
    while (taken.has(unique)) {
      taken.set(wanted, (taken.get(wanted) as number) + 1);
      unique = `${wanted}${taken.get(wanted)}`;
    }
    taken.set(unique, 1);
    names.set(node, unique);
  };
  for (const node of uses.keys()) if (node.kind === "rule") name(node, node.name ?? "rule");

  const made = new Map<Node, Part>();
  const use = (node: Node): Part =>
    names.has(node)
      ? { expression: { kind: "reference", name: names.get(node) as string }, terms: 1, depth: 0 }
      : (made.get(node) as Part);
  for (const [node] of components([...uses.keys()], (each) => partsOf(each).filter(({ kind }) => kind !== "rule"))) {
    const parts = partsOf(node).map(use);
    const expression = expressionOf(
      node,
      parts.map((part) => part.expression),
    );
    const wrapper = parts.length === 1 && expression === parts[0].expression;
    const own = node.kind === "literal" ? Math.ceil(node.text.length / TERM_LENGTH) : parts.length === 0 ? 1 : 0;
    const terms = parts.reduce((sum, part) => sum + part.terms, own);
    const depth = parts.reduce((most, part) => Math.max(most, part.depth), 0) + Number(!wrapper);
    made.set(node, { expression, terms, depth });
    if (!names.has(node) && (depth > MAX_DEPTH || (terms > MAX_REPEATED && (uses.get(node) as number) > 1)))
      name(node, "part");
  }

  const start = use(root).expression;
  const definitions = [...uses.keys()].flatMap((node) =>
    names.has(node) ? [{ name: names.get(node) as string, expression: made.get(node)?.expression as Expression }] : [],
  );
  if (start.kind === "reference") return definitions;
  name(root, "start");
  return [{ name: names.get(root) as string, expression: start }, ...definitions];
}

function partsOf(node: Node): readonly Node[] {
  // A list is printed with its item twice.
  if (node.kind === "repeat") return node.separator ? [node.repeated, node.separator, node.repeated] : [node.repeated];
  if (node.kind === "set" && node.lexer) return [node.lexer.tokens[node.set[0]].node];
  return childrenOf(node);
}

function expressionOf(node: Node, parts: Expression[]): Expression {
  const [item] = parts;
  switch (node.kind) {
    case "empty":
      return NOTHING;
    case "fail":
      return { kind: "lookahead", item: NOTHING, negated: true };
    case "end":
      return { kind: "lookahead", item: { kind: "terminal", text: "." }, negated: true };
    case "set":
      return node.lexer ? item : { kind: "terminal", text: spell(node) };
    case "literal":
      return { kind: "terminal", text: quote(node.text) };
    case "seq":
    case "nest":
      return flatten("sequence", parts);
    case "choice": {
      if (parts.length === 0) return { kind: "lookahead", item: NOTHING, negated: true };
      const last = parts[parts.length - 1];
      if (parts.length === 1 || last.kind !== "sequence" || last.items.length > 0) return flatten("choice", parts);
      return { kind: "repeat", item: flatten("choice", parts.slice(0, -1)), min: 0, max: 1 };
    }
    case "loop":
      return { kind: "repeat", item, min: 0, max: Infinity };
    case "repeat":
      return { kind: "repeat", item, min: node.min, max: node.max, separator: parts[1] };
    case "look":
      if (item.kind === "lookahead") return { ...item, negated: item.negated !== node.negated };
      return { kind: "lookahead", item, negated: node.negated };
    case "bind":
      return flatten("sequence", [item, { kind: "terminal", text: "<bind>" }]);
    case "commit":
    case "rule":
    case "label":
    case "finished":
    case "capture":
    case "mute":
    case "widen":
      return item;
  }
}

function spell({ set }: NodeOf<"set">): string {
  if (invert(set).length === 0) return ".";
  return sizeOf(set) === 1 ? quote(String.fromCodePoint(set[0])) : bracket(set);
}

function flatten(kind: "sequence" | "choice", parts: readonly Expression[]): Expression {
  const items = parts.flatMap((part) => (part.kind === kind ? part.items : [part]));
  return items.length === 1 ? items[0] : { kind, items };
}
