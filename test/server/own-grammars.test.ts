import t from "tap";
import { buildApp } from "../../dist/server/index.js";
import { COSTLY, isProblem, serve } from "./support.ts";

const WORDS = 'words = ($[a-z]+)|1.., " "+|';

t.test("a folder's grammars are served, by workers too", async (t) => {
  const grammarDir = t.testdir({ "words.peggy": WORDS, "notes.txt": "?", "._words.peggy": "?" });
  const server = await serve(t, { grammarDir });
  t.strictSame((await server.parse("words", "oak elm")).json.value, ["oak", "elm"]);
  t.strictSame((await server.parse("words", `oak${" ".repeat(COSTLY)}elm`)).json.value, ["oak", "elm"]);
  isProblem(t, await server.parse("words", "oak 1"), 422, "syntax", /column 5/);
  t.match((await server.get("/grammars/words")).json, { certificate: { time: "linear" }, ebnf: /words/ });
  t.ok((await server.get("/openapi.json")).json.paths["/parse/words"]);
});

t.test("start-up reports every file that cannot be served", async (t) => {
  const grammarDir = t.testdir({ "a b.peggy": WORDS, "csv.peggy": WORDS, "loop.peggy": 'a = "x"\n  missing' });
  t.throws(() => buildApp({ grammarDir }), {
    message: /a b\.peggy:1:1: .*URL.*\n.*csv\.peggy:1:1: .*built-in.*\n.*loop\.peggy:2:3: /,
  });
  t.throws(() => buildApp({ grammarDir: `${grammarDir}/none` }), { message: /^GRAMMAR_DIR/ });
});

t.test("POST /check", async (t) => {
  const server = await serve(t, { maxReplyBytes: 200_000 });
  const alone = (await server.check({ source: WORDS })).json;
  t.strictSame(Object.keys(alone), ["certificate", "ebnf"]);
  t.strictSame((await server.check({ source: WORDS, input: "a b" })).json, {
    ...alone,
    result: { ok: true, value: ["a", "b"] },
  });
  t.match((await server.check({ source: WORDS, input: "" })).json.result, { ok: false, errors: [{ found: null }] });

  const [example] = (await server.get("/openapi.json")).json.components.schemas.CheckRequest.examples;
  t.equal((await server.check(example)).json.result.ok, true, "the documented example works");

  const deep = await server.check({ source: 'a = "(" a? ")"', input: "(".repeat(9000) + ")".repeat(9000) });
  t.equal(deep.text.split('["(",').length, 9001, "a deep value passes through");

  const unsound = await server.check({ source: 'a = a "x"' });
  isProblem(t, unsound, 422, "invalid_grammar");
  t.equal(unsound.json.errors[0].code, "left_recursion");

  for (const [body, detail] of [
    [[], /JSON object/],
    [{}, /"source" is missing/],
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
