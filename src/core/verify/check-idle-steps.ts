import { GrammarError } from "../grammar/grammar-error.ts";
import type { Node } from "../grammar/node.ts";
import { components } from "./components.ts";
import type { Decision } from "./decisions.ts";
import { leadingChildren, type Part } from "./graph.ts";

/** Steps at one position. Without a limit, linear time could hide a constant of 2⁸⁰. */
const MAX_IDLE_STEPS = 65_536;

/** Refuses a grammar in which sharing multiplies the work done without consuming. */
export function checkIdleSteps(parts: readonly Part[], unsettled: readonly Decision[]): void {
  const attempts = new Map(unsettled.map(({ part }) => [part, new Set<number>()]));
  for (const { part, index } of unsettled) attempts.get(part)?.add(index);
  const idle = new Map<Part, number>();
  const idleOf = (part: Part): number => idle.get(part) as number;
  for (const [part] of components(parts, leadingChildren)) {
    let [before, worst] = [1, 1];
    for (const [index, child] of leadingChildren(part).entries()) {
      worst = Math.max(worst, before + idleOf(child));
      // An unsettled attempt that lets the next alternative run has failed, and what is costly in it is remembered.
      before += part.node.kind === "choice" && attempts.get(part)?.has(index) ? 1 : idleOf(child);
    }
    idle.set(part, worst);
    if (worst <= MAX_IDLE_STEPS) continue;
    const message = `${part.rule ?? "the grammar"} can take over ${MAX_IDLE_STEPS} steps without consuming input`;
    throw new GrammarError("too_costly", message, [part.node as Node]);
  }
}
