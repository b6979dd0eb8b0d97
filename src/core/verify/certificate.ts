import { nameSymbols, sampleSymbol } from "../diagnostics/names.ts";
import type { Grade } from "../grammar/grade.ts";
import type { Lexer } from "../grammar/node.ts";
import type { Alphabet } from "./alphabet.ts";
import type { Decision } from "./decisions.ts";

/** What the verifier can promise about a grammar, for every input. */
export interface Certificate {
  readonly grade: Grade;
  readonly time: "linear" | "budgeted";
  readonly strategy: "deterministic" | "memoized" | "dynamic";
  /** The decisions that need memoizing, up to 100. */
  readonly conflicts: readonly Conflict[];
  /** Its values come from JavaScript in a grammar file, of which nothing above is promised. */
  readonly code?: "trusted";
}

export interface Conflict {
  readonly rule: string;
  readonly message: string;
  /** An input that both ways can begin with. */
  readonly example: string;
}

const MAX_CONFLICTS = 100;
const STRONGEST_FIRST: readonly Certificate["strategy"][] = ["deterministic", "memoized", "dynamic"];

/** The first of the certificates that promise least. */
export function weakest(certificates: readonly Certificate[]): Certificate {
  const rank = ({ strategy }: Certificate): number => STRONGEST_FIRST.indexOf(strategy);
  return certificates.reduce((a, b) => (rank(b) > rank(a) ? b : a));
}

export function describeConflicts(unsettled: readonly Decision[], alphabet: Alphabet, lexer?: Lexer): Conflict[] {
  return unsettled.slice(0, MAX_CONFLICTS).map(({ part, index, overlap }) => {
    const symbols = alphabet.setOf(overlap);
    const both = `can also begin with ${nameSymbols(symbols, lexer).join(" or ")}`;
    const message =
      part.node.kind === "look"
        ? "a lookahead can read far ahead, over text that is then read again"
        : part.node.kind === "loop"
          ? `a repeated item can fail late, and what follows the repetition ${both}`
          : `alternative ${index + 1} can fail late, and what is tried instead ${both}`;
    return { rule: part.rule ?? "start", message, example: sampleSymbol(symbols, lexer) };
  });
}
