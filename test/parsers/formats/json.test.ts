import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { parse, sample, stringify } from "../../../src/index.ts";
import { json } from "../../../src/parsers/index.ts";
import { check } from "../../core/random-grammars.ts";
import { cases, read } from "../cases.ts";

const { accepts, writes, rejects } = cases(t);

function native(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

t.test("samples, and damaged samples, are read as JSON.parse reads them", async (t) => {
  const samples = sample(json, { count: 500 });
  t.equal(samples.length, 500);
  const damage = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", "", ...'"\\,:[]{}-.0e\n\tu'));
  check(4000, fc.constantFrom(...samples), damage, (source, [at, count, put]) => {
    const text = [...source].toSpliced(at % source.length, count, put).join("");
    const wanted = native(text);
    const inLibrary = parse(json, text);
    assert.deepEqual(inLibrary.ok ? JSON.parse(stringify(inLibrary.value)) : undefined, wanted);
    assert.deepEqual(read("json", text).value, wanted);
    if (wanted !== undefined) assert.deepEqual(read("json?dialect=jsonc", text).value, wanted);
  });
});

const exact = '{"9":12345678901234567890,"1":[1.0,1E400,-0],"1":"\\ud800\\/"}';
writes("json", ` ${exact}\n`, exact);
writes("json?dialect=jsonc", `/* a */ ${exact.replace("]", ",] // b\r")}`, exact);
writes("json?dialect=lines", `\n${exact} \r\n\n 2.50\r[]`, `[${exact},2.50,[]]`);
accepts("json?dialect=lines", "", []);
accepts("json?dialect=jsonc", '["/* text */", "//"] /***/', ["/* text */", "//"]);
t.same(Object.keys(parse(json, '{"__proto__":{"x":1},"constructor":2}').value), ["__proto__", "constructor"]);
t.equal(parse(json, '["\\ud83d\\ude00é\\n"]').value[0], "😀é\n");

rejects("json?dialect=jsonc", "[,]", { column: 2 });
rejects("json?dialect=jsonc", "[1 2]", { expected: ['","', '"]"'] });
rejects("json?dialect=jsonc", "[1] /* open", { found: null, openedAt: { column: 5 }, hint: /comment is never closed/ });
rejects("json?dialect=lines", "1\n{\n}", { line: 2, hint: /one line/ });
rejects("json?dialect=lines", "{},\n{}", { line: 1, hint: /no comma/ });

accepts("json?duplicates=error", '{"a":{"a":1,"b":"a"},"b":[{"a":2}]}', { a: { a: 1, b: "a" }, b: [{ a: 2 }] });
rejects("json?duplicates=error", '{"é":{},"\\u00e9":2}', { code: "duplicate_key", column: 9 });
rejects("json?duplicates=error&dialect=lines", '{"a":1}\n{"a":1,"a":2}', { code: "duplicate_key", line: 2, column: 8 });
t.equal(read("json?duplicates=error", `{${Array(500).fill(`"${"k".repeat(2000)}":0`)}}`).errors.length, 100);

t.ok(read("json", '[{"a":["s"]}]', { maxDepth: 3 }).ok, "a string is not a level");
t.equal(read("json", '[{"a":[[]]}]', { maxDepth: 3 }).errors[0].code, "too_deep");

for (const [input, hint] of [
  ['{"a":1,\n}', /trailing comma/],
  ["[1 /* one */]", /jsonc/],
  ["['a']", /double quotes/],
  ['{"a":“b”}', /curly/],
  ["{name: 1}", /key is unquoted/],
  ["{true: 1}", /key is unquoted/],
  ['{"a":NaN}', /NaN/],
  ["[-Infinity]", /Infinity/],
  ['{"a":None}', /null/],
  ['["a\nb"]', /line break/],
  ['"C:\\Users"', /Windows path/],
  ["{} {}", /second document/],
  ["```\n1\n```", /fence/],
  ['{"a":[1,', /cut short/],
  ['{"a":"b', /cut short/],
  ['{"a":tru', /cut short/],
  ['{"a":1\n"b":2}', /comma/],
  ['{"zip":01234}', /begin with 0/],
  ['{"a":\u00a01}', /invisible/],
  ['{"on":2024-01-02}', /date/],
  ["Here it is: {}", /text before/],
  ["{};", /text after/],
  ["<html>", /HTML/],
])
  rejects("json", input, { code: "syntax", hint });
