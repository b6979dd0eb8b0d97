// A user's program. It is compiled and run against the installed package, outside the checkout.
import assert from "node:assert/strict";
import { char, many, optional, parse } from "totalparse";
import { json, parseDocument } from "totalparse/parsers";
import { buildApp } from "totalparse/server";

assert.deepEqual(parse(many(char("a")), "aa"), { ok: true, value: ["a", "a"] });
assert.equal(parse(json, "[1,").ok, false);
assert.equal(parseDocument("csv", "a,b\n1,2").ok, true);

const app = buildApp({ logLevel: "silent" });
assert.equal((await app.inject({ method: "POST", url: "/parse/json", body: "[1]" })).statusCode, 200);
await app.close();

// If an entry point lost its types, its line would no longer be an error.
// @ts-expect-error
assert.throws(() => many(optional(char("a"))));
// @ts-expect-error
assert.throws(() => parseDocument(1, ""));
// @ts-expect-error
assert.throws(() => buildApp({ maxDepth: "deep" }));
