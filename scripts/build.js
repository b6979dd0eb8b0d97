// Builds dist/ from nothing, so that no file outlives its source.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc");
chmodSync("dist/cli.js", 0o755);
