import { GrammarError } from "../grammar/grammar-error.ts";
import type { Node } from "../grammar/node.ts";
import { components } from "./components.ts";
import { leadingChildren, type Step } from "./graph.ts";

/** Steps at one position. Without a limit, linear time could hide a constant of 2⁸⁰. */
const MAX_IDLE_STEPS = 65_536;

/** Refuses a grammar in which sharing multiplies the work done without consuming. Runs once probes are in place. */
export function checkIdleSteps(steps: readonly Step[]): void {
  const idle = new Map<Step, number>();
  const idleOf = (step: Step): number => idle.get(step) as number;
  for (const [step] of components(steps, leadingChildren)) {
    let [before, worst] = [1, 1];
    for (const child of leadingChildren(step)) {
      worst = Math.max(worst, before + idleOf(child));
      // A probe that lets the next alternative run has failed, and is then answered from the memo table.
      before += step.node.kind === "choice" && child.node.kind === "probe" ? 1 : idleOf(child);
    }
    idle.set(step, worst);
    if (worst <= MAX_IDLE_STEPS) continue;
    const message = `${step.rule ?? "the grammar"} can take over ${MAX_IDLE_STEPS} steps without consuming input`;
    throw new GrammarError("too_costly", message, [step.node as Node]);
  }
}
