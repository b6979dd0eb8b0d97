// npm test -- [part of a path...]
// Runs each tap test file in a process of its own, and sums them up as TAP. `tap` itself gives every process, and every
// worker in it, a TypeScript loader and a process tracker, which cost more than most tests do. Here all the files are
// compiled once, and plain Node.js runs them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const COMPILED = ".tap/compiled";
const TIMEOUT_S = 300;
/** One more than there are cores, since the service's tests spend much of their time waiting. */
const AT_ONCE = availableParallelism() + 1;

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

/** A compiled test finds the build, and the files beside its source, where they really are. */
const inPlace = {
  name: "in place",
  setup(compiler) {
    compiler.onResolve({ filter: /^\..*\.[cm]?js$/ }, ({ path, resolveDir }) => ({
      path: pathToFileURL(resolve(resolveDir, path)).href,
      external: true,
    }));
    compiler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path))),
      loader: "ts",
    }));
  },
};

rmSync(COMPILED, { recursive: true, force: true });
await build({
  entryPoints: files,
  outbase: ".",
  outdir: COMPILED,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: `node${process.versions.node}`,
  sourcemap: true,
  sourcesContent: false,
  plugins: [inPlace],
});

const totals = { pass: 0, fail: 0 };
let done = 0;

async function run(file) {
  const began = performance.now();
  const child = spawn(process.execPath, ["--enable-source-maps", join(COMPILED, file.replace(/ts$/, "js"))], {
    env: { ...process.env, TAP_TIMEOUT: String(TIMEOUT_S) },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 2 * TIMEOUT_S * 1000,
    killSignal: "SIGKILL",
  });
  const [[status, signal], ...streams] = await Promise.all([
    once(child, "close"),
    ...[child.stdout, child.stderr].map(async (stream) => Buffer.concat(await stream.toArray()).toString()),
  ]);
  const summary = streams[0].match(/^# \{ total: .*/gm)?.at(-1) ?? "";
  const [pass, fail] = ["pass", "fail"].map((kind) => Number(summary.match(`${kind}: (\\d+)`)?.[1] ?? 0));
  // A file that crashed, or that checked nothing, counts as one failure.
  const ok = status === 0 && pass > 0 && fail === 0;
  totals.pass += pass;
  totals.fail += ok ? 0 : Math.max(fail, 1);
  if (!ok) console.log(`${streams.join("")}# ended with ${signal ?? status}`.replace(/^/gm, "    "));
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.log(`${ok ? "ok" : "not ok"} ${++done} - ${file} (${pass} passed in ${seconds} s)`);
}

console.log(`TAP version 14\n1..${files.length}`);
const waiting = files.values();
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    for (const file of waiting) await run(file);
  }),
);
console.log(`# { total: ${totals.pass + totals.fail}, pass: ${totals.pass}, fail: ${totals.fail} }`);
process.exitCode = totals.fail > 0 ? 1 : 0;
