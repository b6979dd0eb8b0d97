import type { CharSet } from "./char-set.ts";
import type { Grade } from "./grade.ts";
import type { Parser } from "./parser.ts";
import type { Shape } from "./shape.ts";
import type { Call, Template } from "./template.ts";

/**
 * A grammar is a graph of nodes, with cycles only through `rule`. Nodes only recognize: values come
 * from `capture`, and the node of a parser makes exactly one capture at its top level.
 */
export type Node =
  | { readonly kind: "empty" }
  | { readonly kind: "fail"; readonly message: string }
  | { readonly kind: "end" }
  /** One symbol: a character or, with a `lexer`, a kind of token. */
  | { readonly kind: "set"; readonly set: CharSet; readonly lexer?: Lexer }
  | { readonly kind: "literal"; readonly text: string; readonly bytes: Uint8Array }
  | { readonly kind: "seq"; readonly items: readonly Node[] }
  /** If `committed`, an alternative that fails after consuming fails the choice. */
  | { readonly kind: "choice"; readonly items: readonly Node[]; readonly committed: boolean }
  | { readonly kind: "loop"; readonly item: Node }
  | { readonly kind: "look"; readonly item: Node; readonly negated: boolean }
  | { readonly kind: "commit"; readonly item: Node }
  /** `open`, then `item`, which is a level deeper if `deep` and is where `open` stands open if `bracket`. */
  | {
      readonly kind: "nest";
      readonly open: Node;
      readonly item: Node;
      readonly deep: boolean;
      readonly bracket: boolean;
    }
  | RuleNode
  | RepeatNode
  /** Names what `item` expects at its start. If `opaque`, nothing from inside it is reported at all. */
  | { readonly kind: "label"; readonly item: Node; readonly name: string | undefined; readonly opaque: boolean }
  /** Once `item` has matched, the ways to lengthen it are not reported. */
  | { readonly kind: "finished"; readonly item: Node }
  | { readonly kind: "capture"; readonly item: Node; readonly shape: Shape }
  | { readonly kind: "mute"; readonly item: Node }
  /** Moves the start of the captures inside back to where `item` began. */
  | { readonly kind: "widen"; readonly item: Node }
  | { readonly kind: "bind"; readonly item: Node; readonly next: (value: unknown) => Parser; readonly grade: Grade };

export interface RuleNode {
  readonly kind: "rule";
  readonly name: string | undefined;
  /** Set once, after the node exists, which is what lets it refer to itself. */
  item: Node | undefined;
}

/** A repetition as it was written, for printing. What runs is `item`, its expansion. */
export interface RepeatNode {
  readonly kind: "repeat";
  readonly item: Node;
  readonly repeated: Node;
  readonly separator: Node | undefined;
  readonly min: number;
  readonly max: number;
}

export interface Lexer {
  /** Matches as many tokens as it can, and never fails. */
  readonly node: Node;
  readonly skip: Node;
  /** By symbol. */
  readonly tokens: readonly { readonly name: string; readonly node: Node }[];
}

export type NodeOf<K extends Node["kind"]> = Extract<Node, { kind: K }>;

export function childrenOf(node: Node): readonly Node[] {
  if ("items" in node) return node.items;
  if (node.kind === "nest") return [node.open, node.item];
  return "item" in node && node.item ? [node.item] : [];
}

export const EMPTY: Node = { kind: "empty" };

export const sequenceOf = (...items: Node[]): Node => ({ kind: "seq", items });
export const choiceOf = (...items: Node[]): Node => ({ kind: "choice", items, committed: false });
export const loopOf = (item: Node): Node => ({ kind: "loop", item });
export const muted = (item: Node): Node => ({ kind: "mute", item });
export const captured = (shape: Shape, item: Node): Node => ({ kind: "capture", item, shape });
export const constantOf = (value: unknown, item: Node = EMPTY): Node => captured({ kind: "constant", value }, item);

export const filled = (template: Template, item: Node): Node => captured({ kind: "template", template }, item);

/** What `apply` makes of the value of `item`. */
export const computed = (item: Node, apply: Call["apply"], schema?: object): Node =>
  filled({ kind: "call", of: { kind: "capture", index: 0 }, apply, schema }, item);

/** `first`, and then any of the steps for as long as one matches, each making a new value of the one so far. */
export function foldOf(first: Node, steps: readonly { template: Template; item: Node }[]): Node {
  const items = steps.map(({ template, item }) => captured({ kind: "step", template }, item));
  const shape: Shape = { kind: "fold", steps: steps.map(({ template }) => template) };
  return captured(shape, sequenceOf(first, loopOf(items.length === 1 ? items[0] : choiceOf(...items))));
}

/** Succeeds where `item` fails, and reports nothing. */
export const notAt = (item: Node): Node => ({
  kind: "label",
  item: { kind: "look", item: muted(item), negated: true },
  name: undefined,
  opaque: true,
});
