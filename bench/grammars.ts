// npm run fuzz:grammars -- [--count 1000000] [--seed 0] [--compile-every 1]
// The property of a whole parse, on far more random grammars than the tests try. Compiling takes most of the time.
import { parseArgs } from "node:util";
import { checkWholeParse } from "../test/core/whole-parse.ts";

const { values } = parseArgs({
  options: {
    count: { type: "string", default: "10000" },
    seed: { type: "string", default: "0" },
    "compile-every": { type: "string", default: "1" },
  },
});
const seen = { grammars: 0, faults: 0 };
const began = performance.now();
const report = (): void =>
  console.log(JSON.stringify({ ...seen, seconds: Math.round((performance.now() - began) / 1000) }));

for (let seed = Number(values.seed); seen.grammars < Number(values.count); seed++) {
  const compiling = seed % Number(values["compile-every"]) === 0;
  try {
    const kinds = checkWholeParse(seed, { compiling });
    if (!kinds) continue;
    for (const kind of compiling ? [...kinds, "compiled"] : kinds) seen[kind] = (seen[kind] ?? 0) + 1;
  } catch (error) {
    seen.faults++;
    console.log(`seed ${seed}: ${error.message}`);
  }
  if (++seen.grammars % 20_000 === 0) report();
  // Code that is no longer needed is freed between turns of the event loop.
  if (seen.grammars % 500 === 0) await new Promise(setImmediate);
}
report();
process.exitCode = seen.faults > 0 ? 1 : 0;
