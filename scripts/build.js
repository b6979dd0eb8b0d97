// Builds dist/ from nothing, so that no file outlives its source.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, rmSync } from "node:fs";
import { bundle } from "./bundle.js";

/** TypeScript 7, which is native and several times as fast. The tests and CI use 5, for its API and as users may. */
async function tsc(...args) {
  const child = spawn(process.execPath, ["node_modules/typescript-native/bin/tsc", ...args], { stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status !== 0) process.exitCode = status ?? 1;
}

// The playground is checked against the browser's types instead of Node's, and has files that need no compiling.
const PAGE = "playground";

rmSync("dist", { recursive: true, force: true });
await Promise.all([tsc("--emitDeclarationOnly"), tsc("--project", `src/${PAGE}`)]);
if (process.exitCode) process.exit();
await bundle();
cpSync(`src/${PAGE}`, `dist/${PAGE}`, { recursive: true, filter: (path) => !/\.(ts|json)$/.test(path) });
chmodSync("dist/cli.js", 0o755);
