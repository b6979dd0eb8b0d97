import t from "tap";
import { caseNumber, entries } from "../bench/fuzz/cases.ts";
import { judge } from "../bench/fuzz/judge.ts";
import { checkTable } from "../bench/fuzz/models/csv.ts";

t.test("only the right values and well-formed errors come out of mutated documents", async (t) => {
  const seen = new Set();
  for (let n = 0; n < 400 * Number(process.env.RUNS ?? 1); n++) {
    const found = caseNumber(0, n);
    try {
      seen.add(`${found.entry.name} ${await judge(found)}`);
    } catch (error) {
      return t.error(error, `caseNumber(0, ${n})`);
    }
  }
  for (const { name } of entries) t.ok(seen.has(`${name} accepted`) && seen.has(`${name} rejected`), name);
});

t.test("the model of tables notices a wrong cell, a lost row and a made-up reject", async (t) => {
  const options = { delimiter: "comma", quote: "double", escape: "double", skip: 0, header: true, rows: "arrays" };
  const check =
    (...lines) =>
    () =>
      checkTable('a,b\n1,"x"\n2,y\n', options, [], ["a", "b"], lines);
  const [first, second] = [
    { line: 2, value: ["1", "x"] },
    { line: 3, value: ["2", "y"] },
  ];
  t.doesNotThrow(check(first, second));
  t.throws(check({ line: 2, value: ["1", '"x"'] }, second), /a cell is wrong/);
  t.throws(check(second), /a record is lost/);
  t.throws(check(first), /the last records are lost/);
  t.throws(check(first, { line: 3, text: "2,y" }), /a good row is rejected/);
});
