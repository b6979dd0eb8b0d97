import { GrammarError } from "../grammar/grammar-error.ts";
import { childrenOf, type Node } from "../grammar/node.ts";

/** Analysis keeps a few sets for each node, so this bounds its time and memory. */
const MAX_NODES = 250_000;

/** What the verifier adds to a grammar's nodes. */
type Inserted =
  /** Recognizes its child with the memo table on, and only if that succeeds runs it again to capture. */
  | { readonly kind: "probe" }
  /** Inside a probe, remembers its child's result at each position. */
  | { readonly kind: "memo" };

/** A node of one grammar, with what the verifier has found out about it. The engines run these. */
export interface Step {
  readonly id: number;
  readonly node: Node | Inserted;
  children: Step[];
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

  /** For a `memo` or a loop, its column in the memo table; otherwise -1. */
  slot: number;
  /** For a capture, its tag on the tape. */
  tag: number;
}

interface Known {
  get(node: Node): Step | undefined;
  set(node: Node, step: Step): void;
}

/** The steps for the nodes under `root` that are not `known` yet, the root's first. */
export function buildSteps(root: Node, known: Known = new Map()): Step[] {
  const steps: Step[] = [];
  const stepFor = (node: Node, around: string | undefined): Step => {
    const old = known.get(node);
    if (old) return old;
    if (steps.length === MAX_NODES) throw new GrammarError("too_costly", `the grammar has over ${MAX_NODES} nodes`);
    if (node.kind === "rule" && !node.item) throw new GrammarError("unsupported", "a rule was run while being defined");
    const step = blankStep(steps.length, node, (node.kind === "rule" && node.name) || around);
    known.set(node, step);
    steps.push(step);
    return step;
  };
  stepFor(root, undefined);
  for (const step of steps) step.children = childrenOf(step.node as Node).map((child) => stepFor(child, step.rule));
  return steps;
}

function blankStep(id: number, node: Step["node"], rule: string | undefined): Step {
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

/** A new step around `child`, of which the same things are true. */
export function wrap(steps: Step[], kind: Inserted["kind"], child: Step): Step {
  const step: Step = { ...child, id: steps.length, node: { kind }, children: [child], slot: -1 };
  steps.push(step);
  return step;
}

export const runsInTurn = ({ node }: Step): boolean => node.kind === "seq" || node.kind === "nest";

/** The children that can run where the step itself begins. */
export function leadingChildren(step: Step): Step[] {
  const stop = runsInTurn(step) ? step.children.findIndex((child) => !child.mayBeEmpty) : -1;
  return stop < 0 ? step.children : step.children.slice(0, stop + 1);
}

/** Every step that `next` leads to from `roots`, these included. */
export function reachable(roots: Iterable<Step>, next: (step: Step) => readonly Step[]): Set<Step> {
  const found = new Set(roots);
  for (const step of found) for (const child of next(step)) found.add(child);
  return found;
}

/** For each step, the steps it is a child of, once for each time. */
export function parentsOf(steps: readonly Step[]): Map<Step, Step[]> {
  const parents = new Map(steps.map((step): [Step, Step[]] => [step, []]));
  for (const step of steps) for (const child of step.children) parents.get(child)?.push(step);
  return parents;
}
