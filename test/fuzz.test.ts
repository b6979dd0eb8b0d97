import t from "tap";
import { caseNumber, entries } from "../bench/fuzz/cases.ts";
import { judge } from "../bench/fuzz/judge.ts";

t.test("only the right values and well-formed errors come out of mutated documents", async (t) => {
  const seen = new Set();
  for (let n = 0; n < 2000 * Number(process.env.RUNS ?? 1); n++) {
    const found = caseNumber(0, n);
    try {
      seen.add(`${found.entry.name} ${await judge(found)}`);
    } catch (error) {
      return t.error(error, `caseNumber(0, ${n})`);
    }
  }
  for (const { name } of entries) t.ok(seen.has(`${name} accepted`) && seen.has(`${name} rejected`), name);
});
