// npm run bench:uploads -- [--ndjson] [megabytes...]
// For each size, a new server takes one table through its spool. Growth is its peak memory, less that at rest.
import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { freePort, HOST, startReplica, temporaryFolder } from "../soak/replica.ts";
import { type Table, tableOf, tally } from "./table.ts";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { ndjson: { type: "boolean" } } });

/** Each row holds this sign once, and so do a few parts of the reply that are not rows. */
const [ACCEPT, SIGN, OTHERS] = values.ndjson ? ["application/x-ndjson", "\n", 2] : ["application/json", "[", 3];

async function measure(table: Table): Promise<Record<string, number>> {
  const settings = { MAX_UPLOAD_BYTES: String(table.bytes), SPOOL_DIR: temporaryFolder(), WORKERS: "2" };
  const server = await startReplica(await freePort(), settings);
  await sleep(1000);
  const idle = server.memory("VmRSS");
  const began = performance.now();
  const headers = { "content-length": table.bytes, accept: ACCEPT };
  const request = http.request({ host: HOST, port: server.port, path: "/parse/csv", method: "POST", headers });
  Readable.from(table.chunks()).pipe(request);
  const [reply] = await once(request, "response");
  if (reply.statusCode !== 200) assert.fail(Buffer.concat(await reply.toArray()).toString());
  const firstByte = performance.now() - began;
  const { bytes, count } = await tally(reply, SIGN);
  const elapsed = performance.now() - began;
  assert.equal(count - OTHERS, table.rows, "every row came back");
  const growth = server.memory("VmHWM") - idle;
  await server.stop();
  return {
    "reply MB": Math.round(bytes / 1e6),
    "s to the status": Number((firstByte / 1000).toFixed(1)),
    "s in all": Number((elapsed / 1000).toFixed(1)),
    "idle MiB": Math.round(idle),
    "growth MiB": Math.round(growth),
  };
}

const results: Record<string, unknown> = {};
for (const megabytes of positionals.length > 0 ? positionals.map(Number) : [400, 5000])
  results[`${megabytes} MB`] = await measure(tableOf(megabytes));
console.table(results);
