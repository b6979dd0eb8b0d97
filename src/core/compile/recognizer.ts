import { type Part, parentsOf, reachable } from "../verify/graph.ts";
import { isCostlyAttempt } from "../verify/place-memos.ts";
import type { Plan } from "../verify/plan.ts";
import { returns } from "../wasm/code.ts";
import { ModuleBuilder } from "../wasm/module.ts";
import { IMPORTS } from "./accounting.ts";
import { write } from "./addresses.ts";
import { chooseFunctions } from "./choose-functions.ts";
import { inferFirstBytes } from "./first-bytes.ts";
import { functionFor } from "./parts.ts";
import { Runs } from "./runs.ts";
import { stretchFunctions } from "./stretches.ts";

/**
 * A module that exports `match(start, end, top)`. That gives where the match ends or a negative number, and leaves the
 * tape's new top in its register. It also exports the functions of stretches.ts.
 */
export function generateRecognizer({ parts, backtracks }: Plan, counted: boolean): Uint8Array {
  const module = new ModuleBuilder(IMPORTS);
  const parents = parentsOf(parts);
  const costly = parts.filter((part) => backtracks && part.children.some((child) => isCostlyAttempt(part, child)));
  const rewinding = reachable(costly, (part) => parents.get(part) as Part[]);
  const grammar = {
    module,
    runs: new Runs(module),
    backtracks,
    functions: chooseFunctions(parts),
    firstBytes: inferFirstBytes(parts),
    rewinding,
    counted,
  };
  const root = functionFor(grammar, parts[0], true);
  module.complete();
  const match = module.define("match", [3, 1], ([p, end, t]) => [
    [write("end", end), grammar.runs.forgetMaps],
    root.call([p, 0, t], p, t),
    write("top", t),
    returns(p),
  ]);
  return module.build({ match, ...stretchFunctions(module, match) });
}
