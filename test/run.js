// npm test -- [part of a path...]
// Runs the tap test files, and sums them up as TAP. Loading tap and the library, and verifying and compiling its grammars,
// costs more than most files' tests do. So all the files are compiled once, and each group of them shares one process.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { compile } from "./runner/compile.js";

/** A file is in the first group that matches its path. Those that wait most start first, and the busiest fill the gaps. */
const GROUPS = [
  /server.(connections|capacity|bodies)/,
  /server.(shutdown|workers)/,
  /cli\b/,
  // These run the TypeScript compiler.
  /server.clients|core.types|docs/,
  /server/,
  /core/,
  /notations/,
  /./,
];
/** One more than there are cores, since the service's tests spend much of their time waiting. */
const AT_ONCE = availableParallelism() + 1;
/** For each file. */
const TIMEOUT_S = 300;
/** V8's defaults suit long processes that have cores to spare. */
const TUNING = ["--initial-old-space-size=512", "--single-threaded-gc"];
// Node.js 20 optimizes very eagerly. Later versions do not have this option.
if (process.versions.node.startsWith("20.")) TUNING.push("--interrupt-budget=1000000");

const wanted = process.argv.slice(2);
/** The browser's tests need Chromium, so they run only when they are asked for. */
const isWanted = (path) =>
  path.startsWith(join("test", "browser"))
    ? wanted.some((part) => part.includes("browser") && path.includes(part))
    : wanted.length === 0 || wanted.some((part) => path.includes(part));
const files = readdirSync("test", { recursive: true })
  .map((name) => join("test", name))
  .filter((path) => path.endsWith(".test.ts") && isWanted(path))
  .sort();
if (files.length === 0) throw new Error(`no test file matches ${wanted.join(" or ")}`);

const compiled = await compile(files);
const totals = { pass: 0, fail: 0 };
let done = 0;

/** Runs the files in one process, up to the first that fails, and gives those that are left. */
async function run(group) {
  const TEST_FILES = JSON.stringify(group.map((file) => ({ file, module: compiled(file) })));
  const child = fork("test/runner/host.js", {
    execArgv: ["--enable-source-maps", ...TUNING],
    env: { ...process.env, TEST_FILES, TAP_TIMEOUT: String(TIMEOUT_S) },
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  const timer = setTimeout(() => child.kill("SIGKILL"), 2 * TIMEOUT_S * 1000);
  const results = [];
  child.on("message", (result) => "pass" in result && results.push(result) && timer.refresh());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const [status, signal] = await once(child, "close");
  clearTimeout(timer);

  // A file that began and sent nothing has crashed.
  const startOf = (file) => output.indexOf(`# Subtest: ${file}\n`);
  if (results.length === 0 || startOf(group[results.length]) >= 0) results.push({ pass: 0, fail: 0, ms: 0 });
  for (const [index, { pass, fail, ms }] of results.entries()) {
    // A file that crashed, or that checked nothing, counts as one failure.
    const ok = pass > 0 && fail === 0 && (status === 0 || index < results.length - 1);
    const file = group[index];
    totals.pass += pass;
    totals.fail += ok ? 0 : Math.max(fail, 1);
    const own = output.slice(Math.max(startOf(file), 0));
    if (!ok) console.log(`${own}# ended with ${signal ?? status}`.replace(/^/gm, "    "));
    console.log(`${ok ? "ok" : "not ok"} ${++done} - ${file} (${pass} passed in ${(ms / 1000).toFixed(1)} s)`);
  }
  return group.slice(results.length);
}

console.log(`TAP version 14\n1..${files.length}`);
const waiting = GROUPS.map((group) => files.filter((file) => GROUPS.find((one) => one.test(file)) === group)).values();
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    for (let group of waiting) while (group.length > 0) group = await run(group);
  }),
);
console.log(`# { total: ${totals.pass + totals.fail}, pass: ${totals.pass}, fail: ${totals.fail} }`);
process.exitCode = totals.fail > 0 ? 1 : 0;
