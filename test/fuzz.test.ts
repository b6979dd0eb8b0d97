import t from "tap";
import { caseNumber } from "../bench/fuzz/cases.ts";
import { judge } from "../bench/fuzz/judge.ts";
import { builtIn } from "../src/parsers/registry.ts";

t.test("only values and well-formed errors come out of mutated documents", async (t) => {
  const seen = new Set();
  for (let n = 0; n < 5000; n++) {
    const found = caseNumber(0, n);
    try {
      seen.add(`${found.entry.name} ${judge(found)}`);
    } catch (error) {
      return t.error(error, `caseNumber(0, ${n})`);
    }
  }
  for (const { name } of builtIn) t.ok(seen.has(`${name} accepted`) && seen.has(`${name} rejected`), name);
});
