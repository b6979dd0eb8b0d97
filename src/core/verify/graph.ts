import { GrammarError } from "../grammar/grammar-error.ts";
import { childrenOf, type Node } from "../grammar/node.ts";

/** Analysis keeps a few sets for each node, so this bounds its time and memory. */
const MAX_NODES = 250_000;

/** What the verifier adds to a grammar's nodes: while text is being read again, it remembers its child's results. */
type Remembered = { readonly kind: "memo" };

/** A node of one grammar, with what the verifier has found out about it. The engines run these. */
export interface Part {
  readonly id: number;
  readonly node: Node | Remembered;
  children: Part[];
  /** The nearest named rule around it. */
  readonly rule: string | undefined;

  /** The three things it may do: succeed without consuming, succeed after consuming, and fail. */
  mayBeEmpty: boolean;
  mayConsume: boolean;
  mayFail: boolean;
  /** The most symbols it can test in all, and the most when it fails, with sharing expanded. */
  cost: number;
  failCost: number;
  /** What it can consume first, and what can be consumed right after it, as masks of the `Alphabet`. */
  first: bigint;
  follow: bigint;

  /** For a `memo` or a loop, its slot in the memo table; otherwise -1. */
  slot: number;
  /** For a capture, its tag on the tape. */
  tag: number;
}

interface Known {
  get(node: Node): Part | undefined;
  set(node: Node, part: Part): void;
}

/** The parts for the nodes under `root` that are not `known` yet, the root's first. */
export function buildParts(root: Node, known: Known = new Map()): Part[] {
  const parts: Part[] = [];
  const partFor = (node: Node, around: string | undefined): Part => {
    const old = known.get(node);
    if (old) return old;
    if (parts.length === MAX_NODES) throw new GrammarError("too_costly", `the grammar has over ${MAX_NODES} nodes`);
    if (node.kind === "rule" && !node.item) throw new GrammarError("unsupported", "a rule was run while being defined");
    const part = blankPart(parts.length, node, (node.kind === "rule" && node.name) || around);
    known.set(node, part);
    parts.push(part);
    return part;
  };
  partFor(root, undefined);
  for (const part of parts) part.children = childrenOf(part.node as Node).map((child) => partFor(child, part.rule));
  return parts;
}

function blankPart(id: number, node: Part["node"], rule: string | undefined): Part {
  return {
    id,
    node,
    children: [],
    rule,
    mayBeEmpty: false,
    mayConsume: false,
    mayFail: false,
    cost: Infinity,
    failCost: Infinity,
    first: 0n,
    follow: 0n,
    slot: -1,
    tag: 0,
  };
}

/** A `memo` around `child`, of which the same things are true. */
export function wrap(parts: Part[], child: Part, slot: number): Part {
  const part: Part = { ...child, id: parts.length, node: { kind: "memo" }, children: [child], slot };
  parts.push(part);
  return part;
}

export const runsInTurn = ({ node }: Part): boolean => node.kind === "seq" || node.kind === "nest";

/** The children that can run where the part itself begins. */
export function leadingChildren(part: Part): Part[] {
  const stop = runsInTurn(part) ? part.children.findIndex((child) => !child.mayBeEmpty) : -1;
  return stop < 0 ? part.children : part.children.slice(0, stop + 1);
}

/** Every part that `next` leads to from `roots`, these included. */
export function reachable(roots: Iterable<Part>, next: (part: Part) => readonly Part[]): Set<Part> {
  const found = new Set(roots);
  for (const part of found) for (const child of next(part)) found.add(child);
  return found;
}

/** For each part, the parts it is a child of, once for each time. */
export function parentsOf(parts: readonly Part[]): Map<Part, Part[]> {
  const parents = new Map(parts.map((part): [Part, Part[]] => [part, []]));
  for (const part of parts) for (const child of part.children) parents.get(child)?.push(part);
  return parents;
}

const WRAPPERS = new Set(["capture", "mute", "widen", "label", "finished", "rule", "repeat", "memo"]);

/** Whether it matches just what its child does. */
export const isWrapper = ({ node }: Part): boolean => WRAPPERS.has(node.kind);

/** The part without the wrappers around it. Only left recursion, which is refused, could make a cycle of those. */
export function bare(part: Part): Part {
  let inner = part;
  while (isWrapper(inner)) [inner] = inner.children;
  return inner;
}
