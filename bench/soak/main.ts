// npm run soak -- [--requests 200000] [--clients 16] [--minutes 30]
// Two replicas behind deploy/nginx.conf, on loopback. One is restarted halfway; the other shows whether memory levels off.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { attempt } from "./client.ts";
import { exceedProxy, fillSpools, settles } from "./limits.ts";
import { REPLICA_PORTS, startProxy } from "./proxy.ts";
import { freePort, metric, type Server, startReplica, temporaryFolder } from "./replica.ts";
import { LIMITS, requestNumber } from "./requests.ts";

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
/** A shorter run is all warm-up, and says nothing about memory. */
const LONG_RUN = 100_000;
const SETTINGS = {
  ...Object.fromEntries(Object.entries(LIMITS).map(([name, bytes]) => [name, String(bytes)])),
  SPOOL_DIR: temporaryFolder(),
  WORKERS: "2",
  DRAIN_MS: "500",
};

const steady = await startReplica(await freePort(REPLICA_PORTS[0]), SETTINGS);
let restarted = await startReplica(await freePort(REPLICA_PORTS[1]), SETTINGS);
const proxy = await startProxy();

const problems: string[] = [];
const sent: Record<string, number> = {};
const failures = { "wrong answer": 0, lost: 0, "status 500": 0 };
const memory: number[][] = [[], [], [], []];
const began = Date.now();
let restart: Promise<void> | undefined;
let next = 0;

/** A 500 to an abandoned request shows only in the replica's own metrics. */
async function checkFor500s(replica: Server): Promise<void> {
  if ((await metric(replica, "totalparse_internal_errors_total")) > 0)
    problems.push("a replica counted an internal error");
}

async function checkIdle(replica: Server): Promise<void> {
  for (const gauge of ["totalparse_inflight_bytes", "totalparse_workers_busy", "totalparse_spool_bytes"])
    if (!(await settles(replica, gauge, (value) => value === 0))) problems.push(`${gauge} did not return to 0`);
  const open = replica.openFiles().filter((path) => path.startsWith(SETTINGS.SPOOL_DIR));
  if (open.length + readdirSync(SETTINGS.SPOOL_DIR).length > 0) problems.push("a spooled file was left behind");
}

async function restartOne(): Promise<void> {
  await checkFor500s(restarted);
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
    // nginx passes on only whole bodies, and takes replies at once, so a hang-up must go straight to a replica to be felt.
    const direct = typeof request.expect === "string" && n % 3 > 0;
    const failure = await attempt(direct ? steady.port : proxy.port, `soak-${n}`, request, n % 7 === 0);
    if (failure && failures[failure.kind]++ < 5)
      problems.push(`${failure.kind}: request ${n} (${request.kind}): ${failure.detail}`);
  }
}

await Promise.all(Array.from({ length: clients }, client));
const seconds = Math.round((Date.now() - began) / 1000);
await restart;
const replicas = [steady, restarted];
const retriedByNginx = proxy.retried();
for (const replica of replicas) await checkIdle(replica);
problems.push(...(await fillSpools(proxy, replicas)), ...(await exceedProxy(proxy)));
for (const replica of replicas) await Promise.all([checkIdle(replica), checkFor500s(replica)]);

const quarters = memory.map((samples) => Math.round(samples.toSorted((a, b) => a - b)[samples.length >> 1]));
if (next < total) problems.push(`time ran out after ${next} requests`);
if (total >= LONG_RUN && quarters[3] > quarters[1] * GROWTH_ALLOWED) problems.push("memory did not level off");

console.log({ requests: next, seconds, sent, failures, retriedByNginx });
console.log(`Memory by quarter (median, MiB): ${quarters.join(", ")}; peak ${Math.round(steady.memory("VmHWM"))}`);
await proxy.stop();
for (const replica of replicas) if ((await replica.stop()) !== 0) problems.push("a replica did not exit with 0");
console.log(problems.length === 0 ? "The run is clean." : problems.join("\n"));
process.exitCode = problems.length === 0 ? 0 : 1;
