// npm run bench:memory -- [--megabytes 30] [--at-once 1] [--workers 1] [part of a shape's name]
// For each shape of body, a new server parses it four times over, while /health is asked every 10 ms.
import { once } from "node:events";
import http from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { freePort, HOST, send, startReplica } from "./soak/replica.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    megabytes: { type: "string", default: "30" },
    "at-once": { type: "string", default: "1" },
    workers: { type: "string", default: "1" },
  },
});
const size = Number(values.megabytes) * 1e6;
const atOnce = Number(values["at-once"]);
const ROUNDS = 4;

const repeat = (head: string, unit: string, tail = "", encoding: BufferEncoding = "utf8"): Buffer =>
  Buffer.from(head + unit.repeat(size / Buffer.byteLength(unit, encoding)) + tail, encoding);

const HEADER = "id,date,name,city,amount,note\n";
const ROW = '1048576,2024-03-09,Zoë Müller,Genève,1234.50,"paid, in full"\n';

const SHAPES: [name: string, path: string, body: () => Buffer][] = [
  ["ordinary CSV", "csv", () => repeat(HEADER, ROW)],
  ["ordinary CSV, as objects", "csv?rows=objects", () => repeat(HEADER, ROW)],
  ["ordinary CSV in windows-1252", "csv?encoding=windows-1252", () => repeat(HEADER, ROW, "", "latin1")],
  ["ordinary JSON", "json", () => repeat("[", '{"id":1048576,"name":"Zoë Müller","amount":1234.50},', "0]")],
  ["CSV of ,,,, in rows", "csv", () => repeat("a,b,c,d,e\n", ",,,,\n", "1,2,3,4,5")],
  ["CSV of ,,,, in rows, as objects", "csv?rows=objects", () => repeat("a,b,c,d,e\n", ",,,,\n", "1,2,3,4,5")],
  ["CSV of ,,,, in rows, typed", "csv?types=infer", () => repeat("a,b,c,d,e\n", ",,,,\n", "1,2,3,4,5")],
  ["CSV of one letter a row", "csv", () => repeat("a\n", "x\n")],
  ["CSV of one long cell", "csv", () => repeat('a\n"', '""\n', '"')],
  ["CSV with a bad row in ten", "csv?errors=skip", () => repeat(HEADER, `${ROW.repeat(9)}1,2\n`)],
  ["CSV of ,,,, in one line", "csv", () => repeat("", ",")],
  ["a a a", "sexp", () => repeat("", "a ")],
  ["[[],[],…", "json", () => repeat("[", "[],", "[]]")],
  ["[[],[],… as jsonc", "json?dialect=jsonc", () => repeat("[", "[],", "[]]")],
  ["[[],[],… cut short", "json", () => repeat("[", "[],")],
  ["(x x) (x x) …", "lambda", () => repeat("", `(${"x ".repeat(5000)})`)],
  ["x:=x+x+x…", "imp", () => repeat("x:=", "x+", "x")],
  ["1+1+1…", "arithmetic", () => repeat("", "1+", "1")],
  ["'()'()…", "sexp?dialect=lisp", () => repeat("", "'()")],
  ["x:=1; x:=1; …", "imp", () => repeat("", "x:=1;", "skip")],
];

/** Drops the reply as it comes: gathering it here would delay the /health probes, and be blamed on the server. */
async function post(port: number, path: string, body: Buffer): Promise<{ status: number; bytes: number }> {
  const request = http.request({ host: HOST, port, path: `/parse/${path}`, method: "POST" }).end(body);
  const [reply] = await once(request, "response");
  let bytes = 0;
  for await (const chunk of reply) bytes += chunk.length;
  return { status: reply.statusCode, bytes };
}

async function measure(path: string, body: Buffer): Promise<Record<string, number | string>> {
  const server = await startReplica(await freePort(), { WORKERS: values.workers });
  await sleep(1000);
  const idle = server.memory("VmRSS");
  const replies: { status: number; bytes: number }[] = [];
  const began = performance.now();
  const work = Array.from({ length: atOnce }, async () => {
    for (let round = 0; round < ROUNDS; round++) replies.push(await post(server.port, path, body));
  });
  let slowest = 0;
  while (replies.length < ROUNDS * atOnce) {
    const asked = performance.now();
    await send(server.port, "/health");
    slowest = Math.max(slowest, performance.now() - asked);
    await sleep(10);
  }
  await Promise.all(work);
  const elapsed = performance.now() - began;
  const growth = server.memory("VmHWM") - idle;
  await server.stop();
  return {
    status: [...new Set(replies.map(({ status }) => status))].join(),
    "reply MB": Math.round(replies[0].bytes / 1e6),
    "ms a round": Math.round(elapsed / ROUNDS),
    "idle MiB": Math.round(idle),
    "growth MiB": Math.round(growth),
    "× bodies": Number(((growth * 2 ** 20) / (body.length * atOnce)).toFixed(1)),
    "× less replies": Number(((growth * 2 ** 20 - replies[0].bytes * atOnce) / (body.length * atOnce)).toFixed(1)),
    "slowest /health ms": Math.round(slowest),
  };
}

const results: Record<string, unknown> = {};
for (const [name, path, body] of SHAPES)
  if (name.includes(positionals[0] ?? "")) results[name] = await measure(path, body());
console.table(results);
