import t from "tap";
import { buildApp } from "../../dist/server/index.js";
import { COSTLY, isProblem, serve, spawnServer } from "./support.ts";

const WORDS = 'words = ($[a-z]+)|1.., " "+|';
const ORDERS = JSON.stringify({
  fields: [
    { name: "id", type: "integer" },
    { name: "day", type: "date" },
  ],
  primaryKey: "id",
});
const CODE = `word = w:$[a-z]+ { if (w === "spin") for (;;); if (w === "bad") error("not that"); return w.length; }`;

t.test("a folder's grammars are served, by workers too", async (t) => {
  const grammarDir = t.testdir({
    "words.peggy": WORDS,
    "orders.table.json": ORDERS,
    "notes.txt": "?",
    "._words.peggy": "?",
  });
  const server = await serve(t, { grammarDir });
  t.strictSame((await server.parse("words", "oak elm")).json.value, ["oak", "elm"]);
  t.strictSame((await server.parse("words", `oak${" ".repeat(COSTLY)}elm`)).json.value, ["oak", "elm"]);
  isProblem(t, await server.parse("words", "oak 1"), 422, "syntax", /column 5/);
  t.match((await server.get("/grammars/words")).json, { certificate: { time: "linear" }, ebnf: /words/ });
  t.ok((await server.get("/openapi.json")).json.paths["/parse/words"]);

  t.strictSame((await server.parse("orders", "id,day\n1,2024-01-31")).json.value.rows, [{ id: 1, day: "2024-01-31" }]);
  isProblem(t, await server.parse("orders", "id,day\nx,"), 422, "invalid_value");
  isProblem(t, await server.parse("orders", "id,day\n1,\n1,"), 422, "constraint");
  isProblem(t, await server.parse("orders", "id,dya\n1,"), 422, "header");
});

t.test("start-up reports every file that cannot be served", async (t) => {
  const grammarDir = t.testdir({
    "a b.peggy": WORDS,
    "csv.peggy": WORDS,
    "loop.peggy": 'a = "x"\n  missing',
    "loop.table.json": ORDERS,
  });
  t.throws(() => buildApp({ grammarDir }), {
    message: /a b\.peggy:1:1: .*URL.*\n.*csv\.peggy:1:1: .*built-in.*\n.*loop\.peggy is served.*\n.*loop\.peggy:2:3: /,
  });
  t.throws(() => buildApp({ grammarDir: `${grammarDir}/none` }), { message: /^GRAMMAR_DIR/ });
});

t.test("code runs only where it is trusted, in a worker, and start-up warns of what looks wrong", async (t) => {
  const folder = t.testdir({ "code.peggy": CODE, "code.pegjs": "", "old.pegjs": "", "op.peggy": 'op = "<" / "<="' });
  t.throws(() => buildApp({ grammarDir: folder }), { message: /code\.peggy:1:.*GRAMMAR_CODE/s });
  const server = await spawnServer(t, { GRAMMAR_DIR: folder, GRAMMAR_CODE: "trust", PARSE_DEADLINE_MS: "1000" });
  t.match(
    server.log().filter(({ level }) => level === 40),
    {
      length: 2,
      0: { msg: /op\.peggy:1:12: warning: / },
      1: { msg: /old\.pegjs: warning: .*old\.peggy/ },
    },
  );
  const marked = (await server.get("/grammars")).json.grammars.filter(({ certificate }) => certificate.code);
  t.match(marked, { length: 1, 0: { name: "code", certificate: { code: "trusted" } } });
  t.equal((await server.parse("code", "oak")).json.value, 3);
  isProblem(t, await server.parse("code", "bad"), 422, "syntax", /not that/);
  isProblem(t, await server.check({ source: CODE, input: "spin" }), 422, "invalid_grammar");
  isProblem(t, await server.parse("code", "spin"), 503, "deadline");
});

t.test("POST /check", async (t) => {
  const server = await serve(t, { maxReplyBytes: 200_000 });
  const alone = (await server.check({ source: WORDS })).json;
  t.strictSame(Object.keys(alone), ["certificate", "ebnf", "warnings", "options", "valueSchema"]);
  t.strictSame((await server.check({ source: WORDS, input: "a b" })).json, {
    ...alone,
    result: { ok: true, value: ["a", "b"] },
  });
  t.match((await server.check({ source: WORDS, input: "" })).json.result, { ok: false, errors: [{ found: null }] });

  for (const input of ["a\0b\0", "%PDF-1.4"]) {
    t.strictSame((await server.check({ source: "s = $.*", input })).json.result, { ok: true, value: input });
  }

  const [example] = (await server.get("/openapi.json")).json.components.schemas.CheckRequest.examples;
  t.equal((await server.check(example)).json.result.ok, true, "the documented example works");

  const deep = await server.check({ source: 'a = "(" a? ")"', input: "(".repeat(9000) + ")".repeat(9000) });
  t.equal(deep.text.split('["(",').length, 9001, "a deep value passes through");

  t.match((await server.check({ source: 'op = "<" / "<="' })).json.warnings, [{ code: "dead_alternative" }]);
  const table = { source: ORDERS, notation: "table", input: "id,day\n1,03/02/2024\nx,\n" };
  t.match((await server.check(table)).json, { example: /^id,day/, result: { ok: false, errors: [{ field: "day" }] } });
  t.match((await server.check({ ...table, options: { errors: "skip", dates: "dmy" } })).json.result, {
    value: { rows: [{ day: "2024-02-03" }] },
    rejects: [{ line: 3 }],
    meta: { accepted: 1, rejected: 1, options: { dates: "dmy" } },
  });
  isProblem(t, await server.check({ ...table, options: { dats: "dmy" } }), 400, "invalid_option", /dats/);
  isProblem(t, await server.check({ source: "{}", notation: "table" }), 422, "invalid_grammar");

  const unsound = await server.check({ source: 'a = a "x"' });
  isProblem(t, unsound, 422, "invalid_grammar");
  t.equal(unsound.json.errors[0].code, "left_recursion");

  for (const [body, detail] of [
    [[], /JSON object/],
    [{}, /"source" is missing/],
    [{ source: WORDS, notation: "abnf" }, /"notation" must be/],
    [{ source: WORDS, options: { each: {} } }, /"options" must be/],
    [{ source: 1 }, /"source" must be a string/],
    [{ source: WORDS, imput: "a" }, /unknown field "imput"/],
    [{ source: WORDS, input: "\ud800" }, /surrogate/],
  ]) {
    isProblem(t, await server.check(body), 400, "bad_request", detail);
  }
  for (const body of ["", "{", Buffer.from('{"source":"\xff"}', "latin1")]) {
    isProblem(t, await server.request("POST", "/check", body), 400, "bad_request");
  }
  isProblem(t, await server.check({ source: "é".repeat(65_537) }), 413, "too_large", /"source".*131072/);
  isProblem(t, await server.check({ source: WORDS, input: "a".repeat(2 ** 20 + 1) }), 413, "too_large", /"input"/);
  isProblem(t, await server.check({ source: WORDS, input: "a".repeat(300_000) }), 413, "too_large", /MAX_REPLY/);
  t.notMatch((await server.get("/grammars")).text, /"words"/, "nothing is stored");
});

t.test("without the playground, its routes are gone", async (t) => {
  const server = await serve(t, { playground: false });
  for (const reply of [await server.get("/"), await server.get("/docs"), await server.check({ source: WORDS })]) {
    isProblem(t, reply, 404, "not_found");
  }
  t.notOk((await server.get("/openapi.json")).json.paths["/check"]);
});
