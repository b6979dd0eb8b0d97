import { once } from "node:events";
import { existsSync, readdirSync, readlinkSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliCompressSync, constants, deflateRawSync, gzipSync } from "node:zlib";
import t from "tap";
import { buildApp } from "../../dist/server/index.js";
import { head, INFLIGHT, isProblem, post, serve, spawnServer, until } from "./support.ts";

const SPOOLED = "totalparse_spool_bytes";
const BUSY = "totalparse_workers_busy";
const ACCEPTED = 'totalparse_parses_total{grammar="csv",outcome="accepted"}';
const NDJSON = { accept: "application/x-ndjson" };

const rows = (count) => Array.from({ length: count }, (_, id) => `${id},"Zoë ""${id}""\nx",${id % 97}.50\r\n`).join("");
const table = (count, last = "") => `id,name,price\n${rows(count)}${last}`;
const form = (file) => `--B\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n${file}\r\n--B--\r\n`;
/** Its reply is far more than the sockets' own buffers take. */
const WIDE = `${"k".repeat(1000)},b\n${"1,2\n".repeat(60_000)}`;

const spoolDir = t.testdir();
const settings = { maxBodyBytes: 20_000, maxUploadBytes: 8_000_000, maxSpoolBytes: 10_000_000, spoolDir };
const [whole, windowed] = await Promise.all([serve(t), serve(t, { ...settings, maxReplyBytes: 20_000, workers: 2 })]);

async function isLeftEmpty(t, server) {
  await Promise.all([SPOOLED, INFLIGHT, BUSY].map((gauge) => server.reaches(gauge, 0)));
  const target = (fd) => (existsSync(`/proc/self/fd/${fd}`) ? readlinkSync(`/proc/self/fd/${fd}`) : "");
  const open = existsSync("/proc/self/fd") ? readdirSync("/proc/self/fd").map(target) : [];
  t.strictSame([readdirSync(spoolDir), open.filter((path) => path.startsWith(spoolDir))], [[], []], "nothing is left");
}

t.test("a spooled document gets the answer that it would get in memory", async (t) => {
  const [small, large] = [table(3000), table(200_000, "1,2\n")];
  const quick = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };
  const asForm = { "content-type": "multipart/form-data; boundary=B" };
  for (const [what, status, route, body, headers] of [
    ["several stretches, with a reject", 200, "csv?errors=skip&types=infer", large],
    ["the same as NDJSON", 200, "csv?errors=skip", large, NDJSON],
    ["no reject", 200, "csv?errors=skip", small],
    ["a late error", 422, "csv", large, NDJSON],
    ["chunked", 200, "csv", small, { "transfer-encoding": "chunked" }],
    ["a charset", 200, "csv", Buffer.from(small, "latin1"), { "content-type": "text/csv; charset=latin1" }],
    ["gzip that fits in memory", 200, "csv", gzipSync(`a,b\n${"1,2\n".repeat(9000)}`), { "content-encoding": "gzip" }],
    ["deflate that does not", 200, "csv", deflateRawSync(table(9000)), { "content-encoding": "deflate" }],
    ["a form", 200, "csv", form(small), asForm],
    ["a form, compressed", 200, "csv", brotliCompressSync(form(small), quick), { ...asForm, "content-encoding": "br" }],
    ["a form, cut short", 400, "csv", form(small).slice(0, -9), asForm],
    ["gzip, cut short", 400, "csv", gzipSync(table(9000)).subarray(0, -9), { "content-encoding": "gzip" }],
    ["JSON Lines", 200, "json?dialect=lines", '{"id":9007199254740995}\n'.repeat(2000)],
    ["each line", 200, "sexp?each=line", "(a 1)\n".repeat(5000), NDJSON],
  ]) {
    const replies = await Promise.all([whole, windowed].map((server) => server.parse(route, body, headers)));
    const [wanted, got] = replies.map(({ text }) => text.replace(/"parseMs":[\d.]+/, ""));
    t.strictSame([...replies.map((reply) => reply.status), got === wanted], [status, status, true], what);
  }
  await isLeftEmpty(t, windowed);
});

t.test("each limit names its setting", async (t) => {
  const tooMuch = "1\n".repeat(4_000_001);
  isProblem(t, await windowed.parse("csv", tooMuch), 413, "too_large", /8000000 bytes \(MAX_UPLOAD_BYTES/);
  isProblem(
    t,
    await windowed.parse("csv", gzipSync(tooMuch), { "content-encoding": "gzip" }),
    413,
    "too_large",
    /inflated/,
  );
  isProblem(t, await windowed.parse("json", " ".repeat(20_001)), 413, "too_large", /\(MAX_BODY_BYTES\)/);
  isProblem(t, await windowed.parse("csv", `a\n${"x".repeat(3_000_000)}\n`), 413, "too_large", /20,?000/);
  const [refused] = await whole.connect(head("/parse/csv", "Content-Length: 99000000")).closed;
  isProblem(t, refused, 413, "too_large", /MAX_UPLOAD_BYTES/);
  t.throws(() => buildApp({ ...settings, spoolDir: `${spoolDir}/none` }), { message: /^SPOOL_DIR/ });
  await isLeftEmpty(t, windowed);
});

t.test("a full spool refuses, until a caller hangs up", async (t) => {
  const held = windowed.connect(head("/parse/csv", "Content-Length: 8000000") + "1\n".repeat(3_500_000));
  await windowed.reaches(SPOOLED, 7_000_000);
  for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
    isProblem(t, await windowed.parse("csv", "1\n".repeat(2_000_000), headers), 503, "overloaded", /MAX_SPOOL_BYTES/);
  }
  t.equal((await windowed.parse("csv", "a\n1")).status, 200);
  held.socket.destroy();
  await isLeftEmpty(t, windowed);
});

t.test("a slow reader holds no worker, and leaves nothing behind", async (t) => {
  const before = await windowed.metric(ACCEPTED);
  const readers = [1, 2, 3].map(() => windowed.connect(post("/parse/csv?rows=objects", WIDE)).socket.pause());
  await windowed.reaches(ACCEPTED, before + 3);
  await windowed.reaches(BUSY, 0);
  t.equal((await windowed.parse("csv", table(3000))).json.value.rows.length, 3000);
  await windowed.reaches(SPOOLED, 3 * WIDE.length);
  for (const socket of readers) socket.destroy();
  await isLeftEmpty(t, windowed);
});

t.test("a large file has time in step with its size, and a stalled one has not", async (t) => {
  const hasty = await serve(t, { ...settings, requestTimeoutMs: 800 });
  const piece = "1\n".repeat(11_000);
  const opening = head("/parse/csv", `Content-Length: ${10 * piece.length}`, "Connection: close");
  const [steady, stalled] = [hasty.connect(opening), hasty.connect(opening + piece + piece)];
  const unread = hasty.connect(post("/parse/csv?rows=objects", WIDE));
  unread.socket.pause();
  for (let count = 0; count < 10; count++) await sleep(200, steady.socket.write(piece));
  t.equal((await steady.closed)[0].status, 200);
  isProblem(t, (await stalled.closed)[0], 408, "request_timeout", /for each 20000 bytes/);
  await isLeftEmpty(t, hasty);
  unread.socket.destroy();
});

t.test("a disk that takes no more is a 503, and SIGTERM lets a streamed reply finish", async (t) => {
  const env = { MAX_BODY_BYTES: "20000", MAX_UPLOAD_BYTES: "8000000", SPOOL_DIR: spoolDir };
  const server = await spawnServer(t, env, [], ["/bin/sh", "-c", 'ulimit -f 2000; exec "$@"', "sh"]);
  isProblem(t, await server.parse("csv", "1\n".repeat(2_000_000)), 503, "overloaded", /disk space/);
  await server.reaches(SPOOLED, 0);

  const request = http.request({
    host: "127.0.0.1",
    port: server.port,
    method: "POST",
    path: "/parse/csv?rows=objects",
  });
  const [reply] = await once(request.end(WIDE), "response");
  server.child.kill("SIGTERM");
  await until(() => server.log().some(({ msg }) => msg === "shutting down"));
  t.match(
    Buffer.concat(await reply.toArray())
      .subarray(-400)
      .toString(),
    /"meta":.*}$/,
  );
  t.equal(await server.exited, 0);
});

t.test("a second reading that differs from the first never ends as a whole 200", async (t) => {
  const grammarDir = t.testdir({
    "once.peggy": `{{ const seen = new Set(); }}
      id = word:$[!0-9]+ { if (word[0] === "!" && seen.has(word)) error("again"); seen.add(word); return word; }`,
  });
  const server = await serve(t, { ...settings, grammarDir, grammarCode: "trust" });
  const lines = (count) => `${"1".repeat(999)}\n`.repeat(count);
  isProblem(t, await server.parse("once?each=line", `${lines(30)}!1`), 500, "internal");
  isProblem(t, await server.parse("once?each=line&errors=skip", `${lines(30)}!2`, NDJSON), 500, "internal");
  await t.rejects(server.parse("once?each=line", `${lines(3000)}!3`), { code: "ECONNRESET" }, "after the head");

  const socket = net.connect(server.port, "127.0.0.1").on("error", () => {});
  socket.write(post("/parse/once?each=line", `${lines(3000)}!4`).replace("HTTP/1.1", "HTTP/1.0"));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  t.match(String(await once(socket, "data")), /^HTTP\/1.1 200/);
  t.equal(await closed, true, "it ends in an error, since HTTP/1.0 would take a close for the reply's end");
  await isLeftEmpty(t, server);
});

t.test("an upload that keeps its pace, and that shutdown cannot wait for, is told to try again", async (t) => {
  const env = { MAX_BODY_BYTES: "1000", MAX_UPLOAD_BYTES: "8000000", REQUEST_TIMEOUT_MS: "1500", SPOOL_DIR: spoolDir };
  const server = await spawnServer(t, env);
  const { socket, closed } = server.connect(head("/parse/csv", "Content-Length: 8000000"));
  const sending = setInterval(() => socket.write("1\n".repeat(1000)), 50);
  t.teardown(() => clearInterval(sending));
  await until(async () => (await server.metric(SPOOLED)) > 0);
  server.child.kill("SIGTERM");
  isProblem(t, (await closed)[0], 503, "overloaded", /shutting down/);
  t.equal(await server.exited, 0);
});
