import { gzipSync } from "node:zlib";
import t from "tap";
import { Lease } from "../../src/server/capacity/lease.ts";
import { Memory } from "../../src/server/capacity/memory.ts";
import { ACCEPTED, head, INFLIGHT, isProblem, jsonOf, post, serve } from "./support.ts";

const ABANDONED = 'totalparse_http_request_duration_seconds_count{route="/parse/:grammar",method="POST",status="499"}';

t.test("bodies in flight", async (t) => {
  const server = await serve(t, { maxBodyBytes: 1_000_000, maxInflightBytes: 1_500_000 });
  const body = jsonOf(900_000);

  t.test("past the limit, every kind of body is refused, until the room comes back", async (t) => {
    const held = server.connect(head("/parse/json", "Content-Length: 1000000") + body);
    await server.reaches(INFLIGHT, 900_000);
    for (const reply of [
      await server.parse("json", body),
      await server.parse("json", body, { "transfer-encoding": "chunked" }),
      await server.parse("json", gzipSync(body), { "content-encoding": "gzip" }),
    ]) {
      isProblem(t, reply, 503, "overloaded", /MAX_INFLIGHT_BYTES/);
      t.equal(reply.headers["retry-after"], "1");
    }
    t.equal((await server.parse("json", "[1]")).status, 200, "a small body still fits");
    t.equal(await server.metric(INFLIGHT), 900_000);
    held.socket.resetAndDestroy();
    await server.reaches(INFLIGHT, 0);
    t.equal((await server.parse("json", body)).status, 200);
  });

  t.test("a declared length reserves nothing", async (t) => {
    const idle = [1, 2, 3].map(() => server.connect(`${head("/parse/json", "Content-Length: 1000000")}[`));
    await server.reaches(INFLIGHT, 3);
    t.equal((await server.parse("json", body)).status, 200);
    for (const { socket } of idle) socket.destroy();
    await server.reaches(INFLIGHT, 0);
  });

  t.test("every way to end gives the room back", async (t) => {
    for (const [status, sent, headers] of [
      [200, body],
      [422, body.slice(0, -1)],
      [413, body + body, { "transfer-encoding": "chunked" }],
      [413, gzipSync(body + body), { "content-encoding": "gzip" }],
      [400, gzipSync(body).subarray(0, -20), { "content-encoding": "gzip" }],
      [400, body, { "content-type": "multipart/form-data; boundary=b" }],
    ]) {
      t.equal((await server.parse("json", sent, headers)).status, status);
      t.equal(await server.metric(INFLIGHT), 0);
    }
  });
});

t.test("replies that nobody reads are bounded, and give their room back", async (t) => {
  // Larger than the sockets' own buffers. There is room for two such replies.
  const size = 24_000_000;
  const server = await serve(t, { maxInflightBytes: size + 1000, maxReplyBytes: size + 1000 });
  const body = jsonOf(size);
  const stalled = [];
  while (stalled.length < 2) {
    stalled.push(server.connect(post("/parse/json", body)).socket.pause());
    await server.reaches(ACCEPTED, stalled.length);
  }
  t.equal(await server.metric(INFLIGHT), 0, "their bodies no longer count");
  isProblem(t, await server.parse("json", body), 503, "overloaded", /replies/);
  t.equal((await server.parse("json", "[1]")).status, 200);
  for (const socket of stalled) socket.destroy();
  await server.reaches(ABANDONED, 2);
  t.equal((await server.parse("json", body)).status, 200);
});

t.test("a reader that stalls is cut off", async (t) => {
  const server = await serve(t, { requestTimeoutMs: 2000 });
  const { socket, closed } = server.connect(post("/parse/json", jsonOf(24_000_000)));
  socket.pause();
  await server.reaches(ABANDONED, 1);
  socket.resume();
  const [reply] = await closed;
  t.ok(reply.text.length < Number(reply.headers["content-length"]));
});

t.test("reused buffers never show one request's bytes to another", async (t) => {
  const server = await serve(t, { workers: 2 });
  const SIZES = [300, 40_000, 70_000, 131_072, 500_000, 9_000_000];
  const FORMS = [
    (text) => ["json", JSON.stringify(text), text],
    (text) => ["json?dialect=lines", `"${text}"\n1`, [text, 1]],
    (text) => ["csv", `h\n${text}`, { columns: ["h"], rows: [[text]] }],
    (text) => ["sexp", Buffer.from(`\ufeff"${text}"`, "utf16le"), [text]],
    (text) => ["json", gzipSync(JSON.stringify(text)), text, { "content-encoding": "gzip" }],
  ];
  let wrong = 0;
  const caller = async (letter, start) => {
    for (let round = start; round < start + 6; round++) {
      const text = letter.repeat(SIZES[round % SIZES.length] - round);
      const [grammar, body, value, headers] = FORMS[round % FORMS.length](text);
      const reply = await server.parse(grammar, body, headers);
      if (JSON.stringify(reply.json.value) !== JSON.stringify(value)) wrong++;
      // An unclosed string must not find its end in what an earlier request left behind.
      const { errors } = (await server.parse("json", `"${text}`)).json;
      if (errors[0].offset !== text.length + 1 || !new RegExp(`^…${letter}+\n`).test(errors[0].excerpt)) wrong++;
      const { socket } = server.connect(post("/parse/json", jsonOf(text.length, "Z")));
      socket.once("data", () => socket.destroy());
    }
  };
  await Promise.all([..."abcdef"].map((letter, index) => caller(letter, index * 7)));
  t.equal(wrong, 0);
  await server.reaches(INFLIGHT, 0);
});

t.test("slabs are reused and bounded, and a forfeited one never comes back", async (t) => {
  const memory = new Memory({ maxInflightBytes: 1, maxReplyBytes: 1 });
  const takeAll = (lease) => Array.from({ length: 40 }, () => lease.slab()).filter(Boolean);
  const [first, second, third] = [1, 2, 3].map(() => new Lease({ memory }));
  const slabs = takeAll(first);
  t.equal(slabs.length, 16);
  t.type(second.allocate(100_000).buffer, ArrayBuffer, "past the stock, buffers are fresh");
  first.release();
  t.ok(takeAll(second).every((slab, index) => slab === slabs[index]));
  second.forfeit();
  second.release();
  t.equal(takeAll(third).filter((slab) => !slabs.includes(slab)).length, 16);
});
