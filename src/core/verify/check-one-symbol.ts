import { GrammarError } from "../grammar/grammar-error.ts";
import { type Decision, isSettled } from "./decisions.ts";
import type { Step } from "./graph.ts";

/** The strict discipline: the next symbol alone must make every decision. */
export function checkOneSymbol(
  steps: readonly Step[],
  decisions: readonly Decision[],
  name: (mask: bigint) => string,
): void {
  const refuse = ({ rule }: Step, reason: string): never => {
    throw new GrammarError("ambiguous", `${rule === undefined ? "" : `in ${rule}, `}${reason}`);
  };
  for (const step of steps) {
    if (step.node.kind === "bind") refuse(step, "what comes after bind is not known in advance");
    if (step.node.kind === "choice" && step.children.filter((child) => child.mayBeEmpty).length > 1)
      refuse(step, "two alternatives can match without consuming");
  }
  for (const decision of decisions) {
    const { step, overlap } = decision;
    if (step.node.kind !== "look" && overlap !== 0n)
      refuse(step, `two ways to go on can both begin with ${name(overlap)}`);
    if (!isSettled(decision)) refuse(step, "a lookahead can read any distance ahead");
  }
}
