import { encode, isContinuation } from "../grammar/utf8.ts";
import { derive, seeded } from "../inspect/derive.ts";
import { Tape } from "../output/tape.ts";
import { Checkpoints } from "../run/checkpoints.ts";
import type { Plan } from "../verify/plan.ts";
import type { Compiled } from "./compiled.ts";

const INPUTS = 100;
/** Each is also cut short at this many places, to reach the failures and the ends of the input. */
const CUTS = 12;
const MAX_BYTES = 1000;

/**
 * Takes the code down most of its branches. V8 throws optimized code away when it first reaches a new
 * branch, and if that happens to code it optimized in mid-parse, it runs ten times slower for seconds.
 */
export function prime(compiled: Compiled, plan: Plan): void {
  const random = seeded(1);
  const cells = new Int32Array(16 * MAX_BYTES);
  for (let count = 0; count < INPUTS; count++) {
    const text = encode(derive(plan, random, true) ?? "");
    const length = Math.min(text.length, MAX_BYTES);
    for (let cut = 0; cut <= CUTS; cut++) {
      let end = cut === 0 ? length : random(length);
      while (isContinuation(text[end])) end--;
      compiled(new Tape(text.subarray(0, end), plan.shapes, cells), 0, MAX_BYTES, new Checkpoints(0, 1));
    }
  }
}
