// npm run soak -- [--requests 200000] [--clients 16] [--minutes 30]
// Two replicas behind nginx, on loopback. One is restarted halfway; the other shows whether memory levels off.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { attempt } from "./client.ts";
import { startProxy } from "./proxy.ts";
import { freePort, type Server, send, startReplica } from "./replica.ts";
import { MAX_BODY_BYTES, requestNumber } from "./requests.ts";

const { values } = parseArgs({
  options: {
    requests: { type: "string", default: "200000" },
    clients: { type: "string", default: "16" },
    minutes: { type: "string", default: "30" },
  },
});
const [total, clients, minutes] = [values.requests, values.clients, values.minutes].map(Number);
if (!(total >= 1000 && clients >= 1 && minutes > 0))
  throw new RangeError("a run needs 1000 requests, a client and some time");

/** The most that memory may grow from the second quarter of the run to the last. The first is warm-up. */
const GROWTH_ALLOWED = 1.1;
const SETTINGS = { MAX_BODY_BYTES: String(MAX_BODY_BYTES), WORKERS: "2", DRAIN_MS: "500" };

const steady = await startReplica(await freePort(), SETTINGS);
let restarted = await startReplica(await freePort(), SETTINGS);
const proxy = await startProxy([steady.port, restarted.port]);

const problems: string[] = [];
const sent: Record<string, number> = {};
const failures = { "wrong answer": 0, lost: 0, "status 500": 0 };
const memory: number[][] = [[], [], [], []];
const began = Date.now();
let restart: Promise<void> | undefined;
let next = 0;

/** What a replica's own metrics show. A 500 to an abandoned request shows nowhere else. */
async function inspect(replica: Server, { idle }: { idle: boolean }): Promise<void> {
  const metrics = (await send(replica.port, "/metrics", undefined, { agent: false })).body.toString();
  if (metrics.includes('status="500"')) problems.push("a replica counted a 500");
  for (const gauge of idle ? ["totalparse_inflight_bytes", "totalparse_workers_busy"] : [])
    if (!metrics.includes(`\n${gauge} 0\n`)) problems.push(`${gauge} did not return to 0`);
}

async function restartOne(): Promise<void> {
  await inspect(restarted, { idle: false });
  const status = await restarted.stop();
  if (status !== 0) problems.push(`the restarted replica exited with ${status}`);
  restarted = await startReplica(restarted.port, SETTINGS);
}

async function client(): Promise<void> {
  while (next < total && Date.now() < began + minutes * 60_000) {
    const n = next++;
    if (n === total >> 1) restart = restartOne();
    if (n % 100 === 0) memory[Math.floor((4 * n) / total)].push(steady.memory("VmRSS"));
    const request = requestNumber(n);
    sent[request.kind] = (sent[request.kind] ?? 0) + 1;
    const failure = await attempt(proxy.port, `soak-${n}`, request);
    if (failure && failures[failure.kind]++ < 5)
      problems.push(`${failure.kind}: request ${n} (${request.kind}): ${failure.detail}`);
  }
}

await Promise.all(Array.from({ length: clients }, client));
const seconds = Math.round((Date.now() - began) / 1000);
await restart;
await sleep(2000);
for (const replica of [steady, restarted]) await inspect(replica, { idle: true });

const quarters = memory.map((samples) => Math.round(samples.toSorted((a, b) => a - b)[samples.length >> 1]));
if (next < total) problems.push(`time ran out after ${next} requests`);
if (quarters[3] > quarters[1] * GROWTH_ALLOWED) problems.push("memory did not level off");

console.log({ requests: next, seconds, sent, failures, retriedByNginx: proxy.retried() });
console.log(`Memory by quarter (median, MiB): ${quarters.join(", ")}; peak ${Math.round(steady.memory("VmHWM"))}`);
await proxy.stop();
for (const replica of [steady, restarted])
  if ((await replica.stop()) !== 0) problems.push("a replica did not exit with 0");
console.log(problems.length === 0 ? "The run is clean." : problems.join("\n"));
process.exitCode = problems.length === 0 ? 0 : 1;
