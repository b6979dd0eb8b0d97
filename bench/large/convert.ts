// npm run bench:convert -- [--megabytes 1000] [--rounds 3] [--peers folder]
// A CSV file becomes an NDJSON file of objects: on totalparse's command line, and in DuckDB and Polars. Those two are
// too large to be dependencies: npm install --prefix folder @duckdb/node-api nodejs-polars@0.21
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { closeSync, createReadStream, openSync, readFileSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { temporaryFolder } from "../soak/replica.ts";
import { tableOf, tally } from "./table.ts";

const { values } = parseArgs({
  options: {
    megabytes: { type: "string", default: "1000" },
    rounds: { type: "string", default: "3" },
    peers: { type: "string", default: "." },
  },
});
const table = tableOf(Number(values.megabytes));
const folder = temporaryFolder();
const [from, to] = [`${folder}/table.csv`, `${folder}/table.ndjson`];
await writeFile(from, table.chunks());

interface Contender {
  name: string;
  args: string[];
  /** Lines of its output that are not rows. */
  otherLines: number;
}

function peer(name: string, module: string): Contender[] {
  const installed = resolve(values.peers);
  try {
    createRequire(import.meta.url).resolve(module, { paths: [installed] });
    return [{ name, args: ["bench/large/peer.cjs", module, installed, from, to], otherLines: 0 }];
  } catch {
    console.log(`${name} is left out: ${module} is not installed in ${installed}.`);
    return [];
  }
}

const contenders: Contender[] = [
  { name: "totalparse", args: ["dist/cli.js", "parse", "csv", from, "-o", "rows=objects", "--ndjson"], otherLines: 2 },
  ...peer("DuckDB", "@duckdb/node-api"),
  ...peer("Polars", "nodejs-polars"),
];

/** From the start of the process to its end. The peak is read every 20 ms, since it is gone with the process. */
async function run({ name, args, otherLines }: Contender): Promise<{ seconds: number; peak: number; bytes: number }> {
  rmSync(to, { force: true });
  const output = openSync(to, "w");
  const began = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["ignore", output, "inherit"] });
  let peak = 0;
  const watch = setInterval(() => {
    peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1] ?? peak);
  }, 20);
  const status = await new Promise((done) => child.once("exit", done)).finally(() => clearInterval(watch));
  const seconds = (performance.now() - began) / 1000;
  closeSync(output);
  assert.equal(status, 0, `${name} failed`);
  const { bytes, count } = await tally(createReadStream(to, { highWaterMark: 2 ** 20 }), "\n");
  assert.equal(count - otherLines, table.rows, `${name} wrote every row`);
  const start = Buffer.concat(await createReadStream(to, { end: 1000 }).toArray());
  assert.ok(start.includes('"note":"paid, in full"'), `${name} read quoted cells`);
  return { seconds, peak: peak / 1024, bytes };
}

// In turns, so that a busy moment falls on all alike.
const runs = contenders.map((): Awaited<ReturnType<typeof run>>[] => []);
for (let round = 0; round < Number(values.rounds); round++)
  for (const [index, contender] of contenders.entries()) runs[index].push(await run(contender));

const medians = runs.map((all) => all.toSorted((a, b) => a.seconds - b.seconds)[all.length >> 1]);
const rows = medians.map(({ seconds, peak, bytes }, index) => [
  contenders[index].name,
  {
    seconds: Number(seconds.toFixed(2)),
    "MB/s": Math.round(table.bytes / 1e6 / seconds),
    "output MB": Math.round(bytes / 1e6),
    "peak MiB": Math.round(peak),
    "totalparse is × as fast": Number((seconds / medians[0].seconds).toFixed(2)),
  },
]);
console.table(Object.fromEntries(rows));
