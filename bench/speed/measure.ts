import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const ROUNDS = 7;
/** Each contender runs for about this long in a round, so that it pays for most of its own garbage. */
const ROUND_MS = 60;
const WARM_UP_MS = 250;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

function meanMs(work: () => unknown, duration: number): number {
  const began = performance.now();
  let runs = 0;
  do {
    work();
    runs++;
  } while (performance.now() - began < duration);
  return (performance.now() - began) / runs;
}

/** The median milliseconds of each. They take turns, so that noise falls on all alike. */
export function alternate(contenders: (() => unknown)[], warmUpMs = WARM_UP_MS): number[] {
  for (const work of contenders) meanMs(work, warmUpMs);
  const rounds = Array.from({ length: ROUNDS }, () => contenders.map((work) => meanMs(work, ROUND_MS)));
  return contenders.map((_, index) => median(rounds.map((round) => round[index])));
}

interface AloneOptions {
  input?: Buffer;
  seconds?: number;
  env?: NodeJS.ProcessEnv;
}

/** Runs a task of `alone.ts` in a new process. Gives its result, or nothing if it is still running after `seconds`. */
export function alone(task: string[], { input, seconds = 120, env }: AloneOptions = {}) {
  const script = fileURLToPath(new URL("alone.ts", import.meta.url));
  const child = spawnSync(process.execPath, [...process.execArgv, "--expose-gc", script, ...task], {
    input,
    env: { ...process.env, ...env },
    timeout: seconds * 1000,
    encoding: "utf8",
  });
  if (child.error) return undefined;
  if (child.status !== 0) throw new Error(child.stderr);
  return JSON.parse(child.stdout);
}

export const figure = (value: number): string =>
  value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 3 : 2);
export const ratio = (value: number): string => `${value >= 10 ? value.toFixed(0) : value.toFixed(value < 1 ? 2 : 1)}×`;
export const size = (bytes: Buffer): string =>
  bytes.length < 1e5 ? `${figure(bytes.length / 1e3)} kB` : `${figure(bytes.length / 1e6)} MB`;

/** Begins a Markdown table, and returns the function that adds a row. */
export function table(title: string, head: string[]): (...cells: string[]) => void {
  const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(...head);
  console.log(`|---|${"--:|".repeat(head.length - 1)}`);
  return row;
}
