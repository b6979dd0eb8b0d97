import Ajv from "ajv/dist/2020.js";
import t from "tap";
import { buildApp } from "../../dist/server/index.js";
import { COSTLY, isProblem, jsonOf, serve, spawnServer, until } from "./support.ts";

const server = await serve(t, { maxDepth: 20 });

t.test("a parse, on the event loop and in a worker", async (t) => {
  for (const padding of ["", " ".repeat(COSTLY)]) {
    const good = await server.parse("json", `[9007199254740995${padding}]`);
    t.ok(/^{"grammar":"json","value":\[9007199254740995 *\],"warnings":\[\],"meta":/.test(good.text));
    t.hasStrict(good.json.meta, { bytes: 18 + padding.length, options: { dialect: "strict", encoding: "utf-8" } });
    t.equal(good.headers["server-timing"], `parse;dur=${good.json.meta.parseMs}`);
    t.match(good.headers, { "content-type": /^application\/json/, "x-request-id": /./ });

    const bad = await server.parse("json", `[1,${padding}\n  2}`);
    isProblem(t, bad, 422, "syntax", /^line 2, column 4: expected/);
    t.hasStrict(bad.json, { grammar: "json", errors: [{ found: "}" }], meta: { bytes: 8 + padding.length } });
    t.match(bad.headers["server-timing"], /^parse;dur=[\d.]+$/);
    isProblem(t, await server.parse("json", padding + "[".repeat(21)), 422, "too_deep");
  }
  isProblem(t, await server.parse("json"), 422, "syntax");
  isProblem(t, await server.parse("arithmetic", "1".repeat(100_001)), 413, "too_large", /100,?000/);
});

t.test("options", async (t) => {
  const table = "Report;;\nid;name;town\n1;Ada;York\n2;Bo;Oslo\n";
  const first = (await server.parse("csv?rows=objects", table)).json;
  const again = (await server.parse(`csv?${new URLSearchParams(first.meta.options)}`, table)).json;
  t.strictSame([again.value, again.meta.options], [first.value, first.meta.options]);
  for (const query of ["colums=2", "columns=0", "header", "trim=true&trim=true", "__proto__=1", "rows=%ff"]) {
    isProblem(t, await server.parse(`csv?${query}`, "a"), 400, "invalid_option", new RegExp(query.split("=")[0]));
  }
});

t.test("records: rejects, NDJSON and a table without a header", async (t) => {
  const table = "id,name\n1,oak\n2\n";
  const skipping = (await server.parse("csv?errors=skip", table)).json;
  t.strictSame(Object.keys(skipping), ["grammar", "value", "rejects", "warnings", "meta"]);
  t.match(skipping, { rejects: [{ line: 3, text: "2" }], meta: { accepted: 1, rejected: 1 } });

  const lines = await server.parse("csv?errors=skip", table, { accept: "application/x-ndjson" });
  t.match(lines.headers["content-type"], /^application\/x-ndjson/);
  t.match(
    lines.text
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
    [
      { grammar: "csv", columns: ["id", "name"] },
      { line: 2, value: ["1", "oak"] },
      skipping.rejects[0],
      { warnings: skipping.warnings, meta: { accepted: 1, rejected: 1 } },
    ],
  );
  isProblem(t, await server.parse("csv", table, { accept: "application/x-ndjson" }), 422, "column_count");
  for (const [accept, type] of [
    ["application/json, application/x-ndjson", "json"],
    ["application/json;q=0.9, Application/X-NDJSON", "x-ndjson"],
    ["application/x-ndjson;q=0, */*", "json"],
  ]) {
    t.match((await server.parse("json", "1", { accept })).headers["content-type"], `application/${type};`);
  }

  const rows = async (route) =>
    (await server.parse(route, "a,b\nc,d", { "content-type": "text/csv; header=absent" })).json.value.rows.length;
  t.strictSame([await rows("csv"), await rows("csv?header=true")], [2, 1]);
});

t.test("requests for what is not there", async (t) => {
  for (const name of ["yaml", "constructor", "x".repeat(5000)]) {
    isProblem(t, await server.parse(name, "1"), 404, "unknown_grammar", /json, csv/);
    isProblem(t, await server.get(`/grammars/${name}`), 404, "unknown_grammar");
  }
  isProblem(t, await server.get("/parse/json"), 404, "not_found", /use POST/);
  isProblem(t, await server.request("DELETE", "/health"), 404, "not_found", /use GET/);
  isProblem(t, await server.request("POST", "/nowhere", "{", { "content-type": "application/json" }), 404, "not_found");
  isProblem(t, await server.get("/docs/static/nothing.js"), 404, "not_found");
  isProblem(t, await server.parse("%zz", "1"), 400, "bad_request", /URL/);
});

t.test("a request id is kept only if it is harmless", async (t) => {
  const idFor = async (id) => (await server.get("/health", { "x-request-id": id })).headers["x-request-id"];
  for (const id of ["a.B_1-2", "x".repeat(128)]) t.equal(await idFor(id), id);
  for (const id of ["", "a b", "<a>", "x".repeat(129)]) t.match(await idFor(id), /^[\da-f-]{36}$/);
});

t.test("every grammar is listed, described, and accepts its example", async (t) => {
  const { grammars } = (await server.get("/grammars")).json;
  const { openapi, paths } = (await server.get("/openapi.json")).json;
  t.equal(openapi, "3.1.0");
  t.ok(grammars.length >= 4);
  for (const summary of grammars) {
    const { options, valueSchema, example, ebnf, ...rest } = (await server.get(`/grammars/${summary.name}`)).json;
    t.strictSame(rest, summary);
    t.match(ebnf, /\n/);
    const { value } = (await server.parse(summary.name, example)).json;
    t.ok(new Ajv({ strict: false }).validate(valueSchema, value), `${summary.name}'s value fits its schema`);
    const documented = paths[`/parse/${summary.name}`].post.parameters.map(({ name }) => name);
    t.strictSame(documented, Object.keys(options.properties));
  }
  t.match(await server.get("/docs"), { status: 200, text: /swagger-ui/ });
  t.equal((await server.get("/docs/json")).json.openapi, "3.1.0");
});

t.test("metrics count parses, and no label comes from a request", async (t) => {
  const rejected = 'totalparse_parses_total{grammar="sexp",outcome="rejected"}';
  const before = await server.metric(rejected);
  await server.parse("sexp", "(");
  t.equal(await server.metric(rejected), before + 1);
  const { text, headers } = await server.get("/metrics");
  t.match(headers["content-type"], /^text\/plain/);
  t.match(text, /totalparse_parse_duration_seconds_bucket{le="0.00001",grammar="sexp"}/);
  t.match(text, /totalparse_input_bytes_count{grammar="sexp"}/);
  t.match(text, /process_resident_memory_bytes/);
  t.notMatch(text, /yaml|nowhere|nothing|%zz|nodejs_active_\w+_total/);
});

t.test("what alerts read is there from the start, and no scrape hides a stall", async (t) => {
  const fresh = await serve(t);
  for (const status of [500, 503]) {
    const labels = `{route="/parse/:grammar",method="POST",status="${status}"}`;
    t.equal(await fresh.metric(`totalparse_http_request_duration_seconds_count${labels}`), 0);
  }
  t.equal(await fresh.metric("totalparse_internal_errors_total"), 0);
  const stalled = () => fresh.metric("totalparse_event_loop_stalled_seconds_total");
  const before = await stalled();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  await until(async () => (await stalled()) > before);
  t.ok((await stalled()) - before >= 0.4);
});

t.test("pages from the listed origins may call, and read refusals too", async (t) => {
  const origin = "https://app.example.com";
  const shared = await serve(t, { corsOrigins: [origin], apiKeys: ["key"] });
  const asking = { "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
  const preflight = (to, origin) => to.request("OPTIONS", "/parse/csv", undefined, { origin, ...asking });
  const allowed = { "access-control-allow-origin": origin, vary: /Origin/, "x-request-id": /./ };
  t.match(await preflight(shared, origin), {
    status: 200,
    headers: { ...allowed, "access-control-allow-headers": "authorization" },
  });
  const headers = { origin, authorization: "Bearer key" };
  for (const [status, reply] of [
    [200, await shared.parse("json", jsonOf(100_000), headers)],
    [422, await shared.parse("json", "[", headers)],
    [401, await shared.parse("json", "1", { origin })],
    [404, await shared.get("/nowhere", headers)],
  ]) {
    t.match(reply, { status, headers: { ...allowed, "access-control-expose-headers": /retry-after/ } });
  }
  for (const reply of [await preflight(shared, `${origin}.other.example`), await preflight(server, origin)]) {
    t.equal(reply.headers["access-control-allow-origin"], undefined);
  }
});

t.test("API keys guard the work, and not the probes", async (t) => {
  const locked = await serve(t, { apiKeys: ["first-key", "second-key"] });
  const bearer = (key) => ({ authorization: `bearer ${key}` });
  for (const headers of [{}, bearer("second"), bearer("first-key,second-key"), { authorization: "first-key" }]) {
    for (const reply of [
      await locked.parse("json", "1", headers),
      await locked.parse("unknown", "1", headers),
      await locked.check({ source: 's = "a"' }, headers),
      await locked.get("/grammars", headers),
      await locked.get("/%67rammars/json", headers),
    ]) {
      isProblem(t, reply, 401, "unauthorized");
      t.equal(reply.headers["www-authenticate"], "Bearer");
    }
  }
  for (const key of ["first-key", "second-key"]) t.equal((await locked.parse("json", "1", bearer(key))).status, 200);
  for (const path of ["/health", "/ready", "/metrics"]) t.equal((await locked.get(path)).status, 200);
  t.ok((await locked.get("/openapi.json")).json.paths["/parse/json"].post.security);
});

t.test("the log has one line a request, and nothing of the document", async (t) => {
  const logged = await spawnServer(t, { LOG_LEVEL: "trace" });
  await logged.parse("json", '{"secret" oops', { "x-request-id": "one", authorization: "Bearer secret" });
  await logged.parse("secret?secret=secret", "1", { "x-request-id": "two" });
  await logged.connect("secret\r\n\r\n").closed;
  await logged.get("/secret", { "x-request-id": "three" });
  await until(() => logged.log().some((line) => line.reqId === "three"));
  t.match(
    logged.log().filter((line) => line.reqId),
    { length: 4, 0: { reqId: "one", status: 422, code: "syntax", grammar: "json", bytes: 14 }, 2: { status: 400 } },
  );
  t.notMatch(JSON.stringify(logged.log()), /secret/);
});

t.test("the app works without listening", async (t) => {
  const app = buildApp({ logLevel: "silent", workers: 1 });
  t.teardown(() => app.close());
  for (const size of [10, 100_000, COSTLY]) {
    const reply = await app.inject({ method: "POST", url: "/parse/json", payload: jsonOf(size) });
    t.equal(reply.json().value.length, size - 2);
  }
  t.equal((await app.inject({ method: "POST", url: "/parse/json" })).statusCode, 422);
});
