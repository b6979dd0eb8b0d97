import { GrammarError } from "../grammar/grammar-error.ts";
import { type Decision, isSettled } from "./decisions.ts";
import type { Part } from "./graph.ts";

/** The strict discipline: the next symbol alone must make every decision. */
export function checkOneSymbol(
  parts: readonly Part[],
  decisions: readonly Decision[],
  name: (mask: bigint) => string,
): void {
  const refuse = ({ rule }: Part, reason: string): never => {
    throw new GrammarError("ambiguous", `${rule === undefined ? "" : `in ${rule}, `}${reason}`);
  };
  for (const part of parts) {
    if (part.node.kind === "bind") refuse(part, "what comes after bind is not known in advance");
    if (part.node.kind === "choice" && part.children.filter((child) => child.mayBeEmpty).length > 1)
      refuse(part, "two alternatives can match without consuming");
  }
  for (const decision of decisions) {
    const { part, overlap } = decision;
    if (part.node.kind !== "look" && overlap !== 0n)
      refuse(part, `two ways to go on can both begin with ${name(overlap)}`);
    if (!isSettled(decision)) refuse(part, "a lookahead can read any distance ahead");
  }
}
