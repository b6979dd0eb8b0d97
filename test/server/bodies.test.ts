import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import t from "tap";
import { COSTLY, isProblem, jsonOf, serve } from "./support.ts";

const LIMIT = 4_000_000;
const server = await serve(t, { maxBodyBytes: LIMIT });
const latin = (text) => Buffer.from(text, "latin1");

t.test("Content-Type does not matter, even when it is malformed", async (t) => {
  for (const type of ["application/json", "text/plain; charset=UTF-8", "json", "", "a/b; c", "text/csv;;", "; ="]) {
    t.strictSame((await server.parse("json", "[1]", { "content-type": type })).json.value, [1], type);
  }
});

t.test("the limit is exact, declared or not", async (t) => {
  for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
    t.equal((await server.parse("json", jsonOf(LIMIT), headers)).json.meta.bytes, LIMIT);
    isProblem(t, await server.parse("json", jsonOf(LIMIT + 1), headers), 413, "too_large", /4000000 bytes/);
  }
});

t.test("compressed bodies", async (t) => {
  for (const [coding, compress] of [
    ["gzip", gzipSync],
    ["X-GZIP", gzipSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
    ["br", brotliCompressSync],
  ]) {
    const send = (body) => server.parse("json", body, { "content-encoding": coding });
    const small = compress("[1, 2]");
    t.match((await send(small)).json, { value: [1, 2], meta: { bytes: 6 } });
    t.equal((await send(compress(jsonOf(LIMIT)))).json.value.length, LIMIT - 2);
    isProblem(t, await send(compress(jsonOf(LIMIT + 1))), 413, "too_large", /inflated/);
    for (const broken of [small.subarray(0, -1), Buffer.concat([small, latin("\0more")]), "[1, 2]", ""]) {
      isProblem(t, await send(broken), 400, "bad_request", /Content-Encoding/);
    }
  }
  const members = Buffer.concat([gzipSync("[1,"), gzipSync("2]")]);
  t.strictSame((await server.parse("json", members, { "content-encoding": "gzip" })).json.value, [1, 2]);
  t.equal((await server.parse("json", "1", { "content-encoding": "identity" })).status, 200);
  for (const coding of ["zstd", "gzip, br", "constructor"]) {
    const reply = await server.parse("json", "1", { "content-encoding": coding });
    isProblem(t, reply, 415, "unsupported_media", /gzip/);
    t.equal(reply.headers["accept-encoding"], "gzip, deflate, br");
  }
});

const part = (disposition, body, ...headers) =>
  ["--cut", `Content-Disposition: form-data; ${disposition}`, ...headers, "", body, ""].join("\r\n");
const file = (body, ...headers) => part('name="f"; filename="a;b.txt"', body, ...headers);
const form = (...parts) => `${parts.join("")}--cut--\r\n`;
const upload = (body, headers) =>
  server.parse("json", latin(body), { "content-type": 'multipart/form-data; boundary="cut"', ...headers });

t.test("a form's one file is the document", async (t) => {
  t.match((await upload(form(part('name="token"', "t"), file("[1]\r\n")))).json, { value: [1], meta: { bytes: 5 } });
  t.equal((await upload(form(file(jsonOf(COSTLY))))).json.value.length, COSTLY - 2);
  t.equal((await upload(gzipSync(form(file("7"))).toString("latin1"), { "content-encoding": "gzip" })).json.value, 7);
  t.equal((await upload(form(file('"\xe9"', "Content-Type: text/plain; charset=latin1")))).json.value, "é");
  const roomy = await serve(t);
  const large = await roomy.parse("json", form(file(jsonOf(9_000_000))), {
    "content-type": "multipart/form-data; boundary=cut",
  });
  t.equal(large.json.value.length, 9_000_000 - 2, "one too large for a slab is transferred there and back");
  t.match((await upload(form(file("")))).json, { code: "syntax", meta: { bytes: 0 } });
});

t.test("any other form is refused", async (t) => {
  isProblem(t, await upload(form()), 400, "bad_request", /one file.*holds 0/);
  isProblem(t, await upload(form(part('name="f"', "1"))), 400, "bad_request", /file=@/);
  isProblem(t, await upload(form(file("1"), file("2"))), 400, "bad_request", /holds 2/);
  isProblem(t, await upload(file("1")), 400, "bad_request", /cut short/);
  isProblem(t, await upload("[1]"), 400, "bad_request", /boundary/);
  isProblem(t, await upload("[1]", { "content-type": "multipart/form-data" }), 400, "bad_request", /boundary/);
  const fields = (count) => part('name="n"', "1").repeat(count);
  t.equal((await upload(form(fields(99), file("1")))).status, 200);
  isProblem(t, await upload(form(fields(100), file("1"))), 400, "bad_request", /100 parts/);
  for (const line of ["--cutlery,3", "--cut--,3", "--cut-", "--cut--", "--cut", "--cut\r\n"]) {
    isProblem(t, await upload(form(file(`1\r\n${line}\r\n2`))), 400, "bad_request", /boundary/);
  }
  const long = part(`name="f"; filename="${"n".repeat(4100)}"`, "MQ==", "Content-Transfer-Encoding: base64");
  isProblem(t, await upload(form(long)), 400, "bad_request", /4096 bytes of headers/);
  isProblem(t, await upload(form(part('name="dialect"', "jsonc"), file("1"))), 400, "invalid_option", /query/);
  isProblem(t, await upload(form(file("MQ==", "Content-Transfer-Encoding: base64"))), 415, "unsupported_media");

  const pieces = ["--cut", "\r\n--cut\r\n", "\r\n--cut--", "\r\n", "\r", "-", file("1"), "A: b", "x".repeat(70_000)];
  const answered = async (chosen) => [200, 400, 422].includes((await upload(chosen.join(""))).status);
  const mangled = fc.asyncProperty(fc.array(fc.constantFrom(...pieces)), answered);
  await t.resolves(fc.assert(mangled, { seed: 1, numRuns: 500, timeout: 5000, endOnFailure: true }));
});

t.test("a mark beats ?encoding=, which beats the charset", async (t) => {
  const type = (charset) => ({ "content-type": `text/plain; Charset="${charset}"` });
  const read = async (...request) => (await server.parse(...request)).json.value;
  t.equal(await read("json", latin('"\x80"'), type("ISO-8859-1")), "€");
  t.equal(await read("json?encoding=cp1251", latin('"\xe4"'), type("latin1")), "д");
  t.equal(await read("json?encoding=cp1251", '\ufeff"é"', type("latin1")), "é");
  t.equal(await read("json?encoding=utf-8", '"é"', type("binary")), "é");
  isProblem(t, await server.parse("json", "1", type("base64")), 415, "unsupported_media", /"base64"/);
  isProblem(t, await server.parse("json", latin('"\xe9"')), 422, "encoding");
});

t.test("curl -d is suspected only of form-encoded bodies", async (t) => {
  const warnings = async (type) => (await server.parse("csv", "a,b1,2", { "content-type": type })).json.warnings;
  t.match(JSON.stringify(await warnings("application/x-www-form-urlencoded; charset=utf-8")), /--data-binary/);
  t.notMatch(JSON.stringify(await warnings("text/csv")), /--data-binary/);
});

t.test("a document that the client quoted as JSON is not taken in silence", async (t) => {
  const send = async (grammar, body, type = "application/json") =>
    (await server.parse(grammar, body, { "content-type": type })).json;
  for (const [grammar, document] of [
    ["json", '\n {"a": [1, 2,]}'],
    ["json", `[${'"é",'.repeat(5000)}]`],
    ["csv", "a,b\n1,2"],
    ["sexp", "(a b"],
  ]) {
    t.match((await send(grammar, JSON.stringify(document))).warnings[0], { code: "quoted_document" });
  }
  t.match((await send("arithmetic", '"1+2"')).errors[0].hint, /one JSON string/);
  for (const reply of [
    await send("json", '"plain words"'),
    await send("json", '"[1]"', "text/plain"),
    await send("csv", '"a","b"\n"1","2"'),
  ]) {
    t.strictSame(reply.warnings, []);
  }
});
