import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";
import { Threads } from "../../dist/server/workers/threads.js";
import { COSTLY, INFLIGHT, isProblem, jsonOf, post, serve, spawnServer, until } from "./support.ts";

const BUSY = "totalparse_workers_busy";
const body = jsonOf(COSTLY);

async function faultyServer(t, env) {
  const file = `${t.testdir({ fault: "" })}/fault`;
  const preload = fileURLToPath(new URL("worker-faults.cjs", import.meta.url));
  const server = await spawnServer(t, { FAULT_FILE: file, ...env }, ["--require", preload]);
  const setFault = (fault) => {
    writeFileSync(`${file}.next`, fault);
    renameSync(`${file}.next`, file);
  };
  return { ...server, setFault };
}

t.test("a worker that dies, throws, finds no memory or overruns costs one request", async (t) => {
  const server = await faultyServer(t, { PARSE_DEADLINE_MS: "2000" });
  for (const [fault, status, code] of [
    ["die", 500, "internal"],
    ["throw", 500, "internal"],
    ["starve", 503, "overloaded"],
    ["stall", 503, "deadline"],
  ]) {
    server.setFault(fault);
    const reply = await server.parse("json", body);
    isProblem(t, reply, status, code);
    t.notMatch(reply.text, /the-document|exited/);
    server.setFault("");
    t.equal((await server.parse("json", body)).status, 200);
    t.strictSame([await server.metric(INFLIGHT), await server.metric(BUSY)], [0, 0]);
  }
  t.match(
    server.log().filter((line) => line.msg === "internal error"),
    { length: 2, 1: { reqId: /./, error: { frames: [/worker-faults/] } } },
  );
  t.notMatch(JSON.stringify(server.log()), /the-document/);
  t.equal(await server.metric("totalparse_internal_errors_total"), 2);
});

t.test("while the worker is busy", async (t) => {
  const server = await faultyServer(t);
  server.setFault("stall");
  const running = server.connect(post("/parse/json", body));
  await server.reaches(BUSY, 1);
  t.equal((await server.parse("json", "[1]")).status, 200, "a cheap parse does not wait");

  const queued = server.parse("arithmetic", `1${"+1".repeat(24_999)}`);
  await server.reaches(INFLIGHT, COSTLY + 49_999);
  const abandoned = server.connect(post("/parse/json", body) + post("/parse/json", body));
  await server.reaches(INFLIGHT, 3 * COSTLY + 49_999);
  abandoned.socket.destroy();
  await t.resolves(server.reaches(INFLIGHT, COSTLY + 49_999), "queued requests leave with their caller");

  running.socket.destroy();
  await until(() => server.log().filter((line) => line.status === 499).length === 3);
  t.equal(await server.metric(INFLIGHT), COSTLY + 49_999, "a running job holds its room until it ends");
  server.setFault("");
  t.equal((await queued).json.value, 25_000);
  t.equal(await server.metric(INFLIGHT), 0);
});

t.test("the wait for a worker is bounded", async (t) => {
  const server = await faultyServer(t, { REQUEST_TIMEOUT_MS: "1500" });
  server.setFault("stall");
  const first = server.parse("json", body);
  await server.reaches(BUSY, 1);
  isProblem(t, await server.parse("json", body), 503, "overloaded", /waiting/);
  server.setFault("");
  t.equal((await first).status, 200);
});

t.test("a small input that needs the interpreter for long is parsed again in a worker", async (t) => {
  const server = await faultyServer(t);
  const deep = `${"[".repeat(9000)}${"1,".repeat(50_000)}1${"]".repeat(9000)}`;
  server.setFault("stall");
  const waiting = server.parse("json", deep);
  await server.reaches(BUSY, 1);
  t.equal((await server.parse("json", "[1,]")).status, 422, "a short error needs no worker");
  server.setFault("");
  t.ok((await waiting).text.includes(deep));
});

t.test("a small input with a huge output is parsed again in a worker, under the reply limit", async (t) => {
  const server = await serve(t, { maxReplyBytes: 5_000_000 });
  const table = (rows) => `${"k".repeat(3000)},b\n${"1,2\n".repeat(rows)}`;
  t.equal((await server.parse("csv?rows=objects", table(1500))).json.value.rows.length, 1500);
  t.equal(await server.metric('totalparse_parses_total{grammar="csv",outcome="accepted"}'), 1);
  isProblem(t, await server.parse("csv?rows=objects", table(1700)), 413, "too_large", /MAX_REPLY_BYTES/);
});

t.test("without a deadline, a job may wait any time for a thread that has loaded", async (t) => {
  const threads = new Threads({ files: [], least: 1, most: 1, onIdleError: t.error });
  t.teardown(() => threads.close());
  const job = { kind: "parse", grammar: "json", options: {}, context: { maxDepth: 9, maxOutputBytes: 99 } };
  await threads.run(job, Buffer.from("1"));
  const timers = t.capture(globalThis, "setTimeout", setTimeout);
  const waiting = threads.run(job, Buffer.from("2"));
  const [[timeIsUp]] = timers.args();
  timeIsUp();
  t.equal((await waiting).outcome.kind, "accepted");
});
