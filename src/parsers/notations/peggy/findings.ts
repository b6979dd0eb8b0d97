import type { Fault, GrammarError } from "../../../core/index.ts";
import type { Unsupported } from "./syntax.ts";

const INSTEAD: Record<Unsupported["feature"], string> = {
  predicate:
    "predicates with code are not supported, even in a trusted file: look ahead with &item or !item, or check the value after parsing",
  import: "imports are not supported: copy the rules into this file, and refer to them by their names alone",
  bound:
    'variable bounds are not supported: write whole numbers, as in |2..5|, or check the count after parsing. Between alternatives, write "/"',
  // Peggy reads [\d] as [d], which nobody means.
  shorthand: "\\d, \\w and \\s are not classes in this notation: write [0-9], [A-Za-z0-9_] or [ \\t\\r\\n]",
};

/** What is wrong with a grammar file. Reading goes on after each finding, so that all are reported at once. */
export class Findings {
  readonly faults: Fault[] = [];

  add(code: GrammarError["code"], offset: number, message: string): void {
    this.faults.push({ code, message, offset });
  }

  refuse({ feature, start }: Unsupported): void {
    this.add("unsupported", start, INSTEAD[feature]);
  }
}
