import type { Parser } from "../grammar/parser.ts";
import { encode } from "../grammar/utf8.ts";
import { recognize } from "../run/recognize.ts";
import { derive, seeded } from "./derive.ts";
import { firstOrderPlan } from "./symbols.ts";

export interface SampleOptions {
  /** The same seed gives the same inputs. The default is 0. */
  seed?: number;
  /** How many inputs. The default is 10. */
  count?: number;
}

/** Ordered choice and lookahead can refuse what was derived, so each input gets this many tries. */
const TRIES = 50;

/**
 * Different random inputs that the grammar accepts. There are fewer than asked if they are hard to come by.
 *
 * @example sample(many1(range("0", "9")), { seed: 7, count: 3 })
 */
export function sample(parser: Parser, { seed = 0, count = 10 }: SampleOptions = {}): string[] {
  const plan = firstOrderPlan(parser, "sample");
  const random = seeded(seed);
  const inputs = new Set<string>();
  for (let misses = 0; inputs.size < count && misses < TRIES; misses++) {
    const input = derive(plan, random);
    if (input === undefined || inputs.has(input)) continue;
    const result = recognize(parser, encode(input), { engine: "adaptive" });
    if (!result.ok) continue;
    result.tape.release();
    inputs.add(input);
    misses = 0;
  }
  return [...inputs];
}
