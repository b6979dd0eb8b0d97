// Uses the service at the given URL as a client would: every grammar, a rejection, the pages, and a worker.
import assert from "node:assert/strict";

const [url] = process.argv.slice(2);

async function ask(path, status, body) {
  const reply = await fetch(url + path, body === undefined ? {} : { method: "POST", body });
  const text = await reply.text();
  assert.equal(reply.status, status, `${path} answered ${reply.status}: ${text.slice(0, 500)}`);
  return reply.headers.get("content-type").includes("json") ? JSON.parse(text) : text;
}

const { grammars } = await ask("/grammars", 200);
assert.ok(grammars.length > 0);
for (const { name } of grammars) await ask(`/parse/${name}`, 200, (await ask(`/grammars/${name}`, 200)).example);

assert.equal((await ask("/parse/json", 422, "[1,\n  2}")).errors[0].line, 2);

// The decoder loads its packages only when it needs them. These bytes are "Привет" in windows-1251.
const guessed = await ask("/parse/json?encoding=guess", 200, Buffer.from("22cff0e8e2e5f222", "hex"));
assert.equal(guessed.value, "Привет");

// Far too costly for the event loop.
const { rows } = (await ask("/parse/csv", 200, `id,name\n${"12345,Zoë\n".repeat(500_000)}`)).value;
assert.deepEqual([rows.length, rows.at(-1)], [500_000, ["12345", "Zoë"]]);

for (const page of ["/health", "/openapi.json", "/docs", "/", "/grammars/json/diagram.svg"]) await ask(page, 200);
