// Builds dist/ from nothing, so that no file outlives its source.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, rmSync } from "node:fs";

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
// The playground is checked against the browser's types instead of Node's, and has files that need no compiling.
const PAGE = "playground";
run("node_modules/typescript/bin/tsc", "--project", `src/${PAGE}`);
cpSync(`src/${PAGE}`, `dist/${PAGE}`, { recursive: true, filter: (path) => !/\.(ts|json)$/.test(path) });
chmodSync("dist/cli.js", 0o755);
