import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import t from "tap";
import { ACCEPTED, head, INFLIGHT, isProblem, jsonOf, post, spawnServer, until } from "./support.ts";

t.test("SIGTERM finishes what is under way, and waits for nothing else", async (t) => {
  const server = await spawnServer(t);
  const uploading = server.connect(`${head("/parse/json", "Content-Length: 5")}[1,`);
  const reading = server.connect(post("/parse/json", jsonOf(24_000_000)));
  reading.socket.pause();
  const kept = server.connect(post("/parse/json", "1"));
  const silent = server.connect();
  await server.reaches(ACCEPTED, 2);

  server.child.kill("SIGTERM");
  await Promise.all([kept.closed, silent.closed]);
  uploading.socket.write("2]");
  reading.socket.resume();
  t.strictSame((await uploading.closed)[0].json.value, [1, 2]);
  t.equal((await reading.closed)[0].json.value.length, 24_000_000 - 2);
  t.equal(await server.exited, 0);
  t.equal(server.log().filter((line) => line.route === "/parse/:grammar").length, 3, "no log line is lost");
});

t.test("a stalled upload does not hold up the exit for ever", async (t) => {
  const server = await spawnServer(t, { REQUEST_TIMEOUT_MS: "1500" });
  const stalled = server.connect(`${head("/parse/json", "Content-Length: 5")}[`);
  await server.reaches(INFLIGHT, 1);
  server.child.kill("SIGTERM");
  isProblem(t, (await stalled.closed)[0], 408, "request_timeout");
  t.equal(await server.exited, 0);
});

t.test("while it drains it is not ready, still serves, and sends callers elsewhere", async (t) => {
  const server = await spawnServer(t, { DRAIN_MS: "3000" });
  const kept = server.connect(post("/parse/json", "1"));
  await once(kept.socket, "data");
  server.child.kill("SIGTERM");
  await until(async () => (await server.get("/ready")).status === 503);
  isProblem(t, await server.get("/ready"), 503, "overloaded");
  t.equal((await server.get("/health")).status, 200);
  kept.socket.write(post("/parse/json", "2"));
  t.match((await kept.closed)[1], { status: 200, headers: { connection: "close" } });
  t.equal(await server.exited, 0);
});

t.test("replies that are never read do not hold up the exit for ever", async (t) => {
  const server = await spawnServer(t, { REQUEST_TIMEOUT_MS: "1500" });
  const { socket } = server.connect("GET /docs/static/swagger-ui-bundle.js HTTP/1.1\r\nHost: test\r\n\r\n".repeat(30));
  t.teardown(() => socket.destroy());
  await once(socket, "data");
  socket.pause();
  server.child.kill("SIGTERM");
  t.equal(await server.exited, 0);
  t.ok(server.log().some(({ status }) => status === 499));
});

t.test("small replies that the socket has not taken yet are still delivered", async (t) => {
  const server = await spawnServer(t);
  // Compressed, so that the server reads them all at once: one that it reads while closing is the connection's last.
  const request = post("/parse/sexp", gzipSync("a ".repeat(4000)).toString("latin1"), "Content-Encoding: gzip");
  const slow = server.connect(Buffer.from(request.repeat(250), "latin1"));
  const kept = server.connect(post("/parse/json", "1"));
  slow.socket.pause();
  await server.reaches(ACCEPTED, 1);
  // The replies fill the socket's buffers, and then no more requests are answered.
  for (let lines = 0; lines !== server.log().length; await sleep(500)) lines = server.log().length;
  server.child.kill("SIGTERM");
  await until(() => server.log().some(({ msg }) => msg === "shutting down"));
  await sleep(300);
  slow.socket.resume();
  t.equal((await slow.closed).filter((reply) => reply.json.value[3999]).length, 250);
  await kept.closed;
  t.equal(await server.exited, 0);
});

t.test("a log that nobody reads costs its lines, and neither the service nor its exit", async (t) => {
  const server = await spawnServer(t);
  server.child.stdout.pause();
  const request = `GET /health HTTP/1.1\r\nHost: test\r\nX-Request-Id: ${"x".repeat(128)}\r\n\r\n`;
  const batch = () => server.connect(request.repeat(250) + post("/parse/json", "1", "Connection: close")).closed;
  await until(async () => {
    await Promise.all(Array.from({ length: 4 }, batch));
    return (await server.metric("totalparse_log_lines_dropped_total")) > 0;
  });
  server.child.kill("SIGTERM");
  t.equal((await once(server.child, "exit"))[0], 0);
});
