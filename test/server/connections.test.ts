import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import t from "tap";
import { buildApp } from "../../dist/server/index.js";
import { ACCEPTED, COSTLY, head, INFLIGHT, isProblem, jsonOf, post, serve, until } from "./support.ts";

const server = await serve(t, { maxBodyBytes: 4_000_000 });

t.test("what is not HTTP gets problem details", async (t) => {
  for (const [request, detail] of [
    ["hello\r\n\r\n", /not valid HTTP/],
    ["GET /health HTTP/1.1\r\nHost: test\r\nBad Name: 1\r\n\r\n", /not valid HTTP/],
    [`GET /health HTTP/1.1\r\nHost: test\r\nBig: ${"x".repeat(200_000)}\r\n\r\n`, /too long/],
    ["GET /health HTTP/1.1\r\nConnection: close\r\n\r\n", /Host/],
    ["GET /health HTTP/1.1\r\nHost: a\r\nhOST: a\r\nConnection: close\r\n\r\n", /more than one Host/],
    [head("/parse/json", "Content-Length: -1"), /not valid HTTP/],
    [head("/parse/json", "Content-Length: 1", "Transfer-Encoding: chunked"), /not valid HTTP/],
    [`${head("/parse/json", "Transfer-Encoding: chunked")}1\r\n[\r\nzz\r\n`, /not valid HTTP/],
  ]) {
    const replies = await server.connect(request).closed;
    t.equal(replies.length, 1);
    isProblem(t, replies[0], 400, "bad_request", detail);
  }
  t.equal(await server.metric(INFLIGHT), 0);
});

t.test("a body that ends early is refused, not parsed", async (t) => {
  const { socket, closed } = server.connect(`${head("/parse/json", "Content-Length: 5")}12`);
  socket.end();
  isProblem(t, (await closed)[0], 400, "bad_request", /ended before/);
});

t.test("a chunked body is put together, however it is cut", async (t) => {
  const body = jsonOf(70_000);
  const chunks = [...body].map((byte) => `1\r\n${byte}\r\n`).join("");
  const request = `${head("/parse/json", "Transfer-Encoding: chunked", "Connection: close")}${chunks}0\r\n\r\n`;
  const [reply] = await server.connect(request).closed;
  t.equal(reply.json.value, JSON.parse(body));
});

t.test("pipelined requests are answered in order, up to the first that is malformed", async (t) => {
  const bodies = [jsonOf(COSTLY, "a"), "1", jsonOf(100_000, "b")];
  const requests = [...bodies.map((body) => post("/parse/json", body)), post("/parse/none", "1"), "nonsense\r\n\r\n"];
  const replies = await server.connect(requests.join("")).closed;
  t.strictSame(
    replies.map((reply) => reply.status),
    [200, 200, 200, 404, 400],
  );
  t.ok(bodies.every((body, index) => replies[index].json.value === JSON.parse(body)));
});

t.test("100-continue is sent only for a body that is wanted", async (t) => {
  const wanted = server.connect(head("/parse/json", "Content-Length: 1", "Expect: 100-continue", "Connection: close"));
  await until(() => wanted.received().includes("100 Continue"));
  wanted.socket.write("7");
  t.match(await wanted.closed, [{ status: 100 }, { status: 200 }]);

  for (const [path, length, status] of [
    ["/parse/json", 4_000_001, 413],
    ["/parse/json?nope=1", 1, 400],
    ["/parse/none", 1, 404],
  ]) {
    const replies = await server.connect(head(path, `Content-Length: ${length}`, "Expect: 100-continue")).closed;
    t.match(replies, { length: 1, 0: { status } });
  }
});

t.test("HTTP/1.0, an offer to upgrade and an unknown expectation are all served", async (t) => {
  for (const request of [
    "POST /parse/json HTTP/1.0\r\nContent-Length: 3\r\n\r\n[1]",
    post("/parse/json", "[1]", "Connection: Upgrade, close", "Upgrade: h2c"),
    post("/parse/json", "[1]", "Connection: close", "Expect: nothing"),
  ]) {
    t.strictSame((await server.connect(request).closed)[0].json.value, [1]);
  }
});

t.test("a caller that reads only after sending everything still gets its refusal", async (t) => {
  const { socket, closed } = server.connect();
  socket.pause();
  const error = await new Promise((sent) => socket.write(post("/parse/json", jsonOf(20_000_000)), sent));
  t.notOk(error);
  socket.resume();
  isProblem(t, (await closed)[0], 413, "too_large", /MAX_BODY_BYTES/);
});

t.test("so does one that sends slowly, while one that falls silent is cut off", async (t) => {
  const refused = head("/parse/json", "Content-Length: 5000000");
  const [slow, silent] = [server.connect(refused), server.connect(refused)];
  slow.socket.pause();
  silent.socket.allowHalfOpen = true;
  for (let piece = 0; piece < 25; piece++) {
    await sleep(240);
    t.error(await new Promise((sent) => slow.socket.write(" ".repeat(200_000), sent)));
  }
  slow.socket.resume();
  isProblem(t, (await slow.closed)[0], 413, "too_large");
  await until(() => !silent.socket.write(" ") && silent.socket.destroyed);
});

t.test("an idle connection is kept for as long as the setting says", async (t) => {
  const brief = await serve(t, { keepAliveMs: 1000 });
  t.match(await brief.connect(post("/parse/json", "1")).closed, [{ headers: { "keep-alive": "timeout=1" } }]);
});

t.test("a late request gets one 408, under its own id", async (t) => {
  const hasty = await serve(t, { requestTimeoutMs: 500 });
  const [body, headers, refused, silent] = await Promise.all(
    [
      `${head("/parse/json", "Content-Length: 9", "X-Request-Id: late-1")}[`,
      "POST /parse/json HTTP/1.1\r\nHo",
      head("/parse/none", "Content-Length: 9"),
      "",
    ].map((first) => hasty.connect(first).closed),
  );
  isProblem(t, body[0], 408, "request_timeout", /REQUEST_TIMEOUT_MS/);
  t.equal(body[0].headers["x-request-id"], "late-1");
  isProblem(t, headers[0], 408, "request_timeout");
  t.strictSame([body.length, headers.length, refused.length, silent.length], [1, 1, 1, 0]);
  t.equal(await hasty.metric(INFLIGHT), 0);
});

t.test("pipelined requests run one at a time, and only so many may wait", async (t) => {
  const own = await serve(t);
  const metrics = "GET /metrics HTTP/1.1\r\nHost: test\r\n\r\n";
  const replies = await own.connect((post("/parse/json", "1") + metrics).repeat(200)).closed;
  const accepted = replies.flatMap(({ text }) => text.split(`\n${ACCEPTED} `)[1]?.split("\n", 1) ?? []);
  t.same(
    accepted.slice(0, 100),
    Array.from({ length: 100 }, (_, index) => index + 1),
  );
  t.ok(replies.length > 256 && replies.slice(0, -1).every(({ status }) => status === 200));
  isProblem(t, replies.at(-1), 503, "overloaded", /on this connection/);
  await own.reaches(INFLIGHT, 0);
});

t.test("a request whose head was late stays late, though the one before it is still under way", async (t) => {
  const hasty = await serve(t, { requestTimeoutMs: 500 });
  const slow = gzipSync(`${"x:=1; ".repeat(4e6)})`);
  const { socket, closed } = hasty.connect(
    head("/parse/imp", "Content-Encoding: gzip", `Content-Length: ${slow.length}`),
  );
  socket.write(slow);
  socket.write("POST /parse/json HTTP/1.1\r\n");
  await sleep(900);
  socket.write("Host: test\r\nContent-Length: 9\r\n\r\n[");
  t.match(await closed, { length: 2, 0: { status: 422 }, 1: { status: 408 } });
  t.equal(await hasty.metric(INFLIGHT), 0);
});

t.test("a body that waits behind replies that are read slowly gives its room back", async (t) => {
  const hasty = await serve(t, { requestTimeoutMs: 2000 });
  const large = "GET /docs/static/swagger-ui-bundle.js HTTP/1.1\r\nHost: test\r\n\r\n";
  const { socket, closed } = hasty.connect(large.repeat(200) + post("/parse/json", "1", "Connection: close"));
  // Slowly enough that the replies outlast the wait, however fast the machine is.
  const until = performance.now() + 3000;
  const slowly = () => performance.now() < until && setTimeout(() => socket.resume(), 5) && socket.pause();
  socket.on("data", slowly);
  isProblem(t, (await closed).at(-1), 503, "overloaded", /before this one/);
  t.equal(await hasty.metric(INFLIGHT), 0);
});

t.test("an injected request is counted under its own status", async (t) => {
  const app = buildApp({ logLevel: "silent", workers: 1 });
  t.teardown(() => app.close());
  await app.inject("/health");
  t.match((await app.inject("/metrics")).body, 'route="/health",method="GET",status="200"');
});
