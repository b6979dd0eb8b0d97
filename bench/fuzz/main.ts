// npm run fuzz -- [--seconds 300] [--seed 1]
// Mutated documents through every grammar, with random options and encodings. Prints the shortest case of each fault.
import { parseArgs } from "node:util";
import { type Case, caseNumber } from "./cases.ts";
import { judge } from "./judge.ts";

const { values } = parseArgs({
  options: { seconds: { type: "string", default: "300" }, seed: { type: "string", default: "1" } },
});
const [seconds, seed] = [values.seconds, values.seed].map(Number);
if (!(seconds > 0 && Number.isInteger(seed))) throw new RangeError("--seconds and --seed take numbers");

const outcomes = { accepted: 0, rejected: 0, too_large: 0, invalid_option: 0, faults: 0 };
const faults = new Map<string, { n: number; found: Case; error: unknown }>();
let slowest = { ms: 0, n: 0, grammar: "", bytes: 0 };
let n = 0;

for (const end = performance.now() + seconds * 1000; performance.now() < end; n++) {
  const found = caseNumber(seed, n);
  const began = performance.now();
  try {
    outcomes[await judge(found)]++;
  } catch (error) {
    outcomes.faults++;
    const kind = `${found.entry.name}: ${String(error).split("\n")[0].replace(/\d+/g, "N").slice(0, 70)}`;
    if (found.bytes.length < (faults.get(kind)?.found.bytes.length ?? Infinity)) faults.set(kind, { n, found, error });
  }
  const ms = Math.round(performance.now() - began);
  if (ms > slowest.ms) slowest = { ms, n, grammar: found.entry.name, bytes: found.bytes.length };
}

for (const { n, found, error } of faults.values()) {
  const { entry, bytes, options, context, cutBytes } = found;
  console.log(`caseNumber(${seed}, ${n}): ${entry.name} ${JSON.stringify({ options, context, cutBytes })}`);
  console.log(`  bytes, as Latin-1: ${JSON.stringify(bytes.toString("latin1", 0, 500))}`);
  console.log(`  ${String(error).slice(0, 500)}\n`);
}
console.log({ seed, cases: n, ...outcomes, slowest });
process.exitCode = faults.size === 0 ? 0 : 1;
