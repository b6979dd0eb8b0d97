import peggy from "peggy";
import t from "tap";
import { char, parse, seq, verify } from "../../../../src/core/index.ts";
import { fromPeggy, parseDocument } from "../../../../src/parsers/index.ts";
import { entryOf, errorsOf, jsonOn, tryOn } from "./support.ts";

const TRUST = { trustCode: true };

t.test("code is trusted only when it is allowed and needed", async (t) => {
  t.equal(verify(fromPeggy("s = . { return 1 + 1; }", TRUST)).code, "trusted");
  t.equal(verify(fromPeggy("s = . { return 2; }", TRUST)).code, undefined);
  t.throws(() => fromPeggy("s = . { return 1 + 1; }"), { code: "unsupported" });
  t.throws(() => fromPeggy("s = .", { trustCode: "false" }), TypeError);
  t.throws(() => fromPeggy("s = .", { trust: true }), TypeError);
  t.match(errorsOf('import x from "x";\ns = &{ return true; } .', TRUST), [
    { message: "imports" },
    { message: "predicates" },
  ]);
});

t.test("nothing runs until there is an input, and the first initializer only once", async (t) => {
  const runs = [];
  t.intercept(globalThis, "runs", { value: runs });
  const source = '{{ runs.push("file"); }} { runs.push("input"); }\ns = "a" { runs.push("action"); }';
  const { example, valueSchema, warnings, trusted, variants } = entryOf(source, TRUST);
  t.strictSame([example, valueSchema, warnings, trusted, runs], ["a", {}, [], true, []]);
  for (const input of ["a", "b", "a"]) parse(variants[0], input);
  t.strictSame(runs, ["file", "input", "action", "input", "action"]);
});

t.test("actions run once each, on the path that won", async (t) => {
  const source = `{ const log = []; }
    s = (a "x" / &a a "y") $(a|.., comma|) { return log; }
    a = "a" { log.push(offset()); }
    comma = "," { log.push(","); }`;
  t.strictSame(tryOn(source, "aya,a", TRUST), [0, 2, ",", 4]);
});

t.test("the helpers and the values are Peggy's", async (t) => {
  for (const [source, input] of [
    ["s = ([^a] / 'a' { return [location(), range(), offset(), text(), input, options]; })*", "é\r\n\r€a\n\na"],
    [String.raw`s = (h:[\uD800-\uDBFF] l:[\uDC00-\uDFFF] { return [h, l, offset()]; })*`, "😀🙏"],
    ["{ function text() { return 1; } }\ns = . { return text(); }", "a"],
    ["s = . { return { when: new Date(0), gone: undefined, nan: [NaN], map: new Map() }; }", "a"],
  ])
    t.equal(
      jsonOn(`${source.startsWith("{") ? "" : "{}"}${source}`, input, TRUST),
      JSON.stringify(peggy.generate(source).parse(input)),
      source,
    );
});

t.test("inside other combinators, the input is what it matched", async (t) => {
  const inner = fromPeggy("s = [a-z]+ { return [input, offset(), text()]; }", TRUST);
  t.strictSame(parse(seq(char("é"), inner), "éab").value, ["é", ["ab", 0, "ab"]]);
});

t.test("code refuses an input at a place", async (t) => {
  const errorOf = (code) => tryOn(`s = "é" first:("a" { return location(); }) ("b" { ${code} })`, "éab", TRUST);
  t.hasStrict(errorOf('error("no");'), { code: "syntax", message: "no", column: 3, offset: 3 });
  t.hasStrict(errorOf('error("no", first);'), { column: 2, offset: 2 });
  t.hasStrict(errorOf('expected("a vowel");'), { message: 'expected a vowel, found "b"', expected: ["a vowel"] });
  t.match(errorOf('throw new Error("slip");'), { code: "syntax", message: "threw: slip", column: 3 });
  t.match(errorOf("return 1n;"), { code: "syntax", message: "no JSON" });
});

t.test("broken code is found at load", async (t) => {
  t.hasStrict(errorsOf('s = a\na = "é" { return 1 +* 2; }', TRUST), [{ code: "syntax", line: 2, column: 21 }]);
  t.hasStrict(errorsOf("{{ let a; }}\n{ let b, b; }\ns = .", TRUST), [{ code: "syntax", line: 2, column: 10 }]);
  t.hasStrict(errorsOf("s = class:. { f(); }", TRUST), [{ code: "syntax", column: 13 }]);
});

t.test("depth takes no native stack", async (t) => {
  const source = 's = "(" inner:s ")" { return { inner, gone: undefined }; } / "" { return new Date(0); }';
  const json = `${'{"inner":'.repeat(9000)}"1970-01-01T00:00:00.000Z"${"}".repeat(9000)}`;
  t.ok(jsonOn(source, "(".repeat(9000) + ")".repeat(9000), TRUST) === json);
  t.equal(tryOn("s = n:s . { return n + 1; } / '' { return 0; }", "a".repeat(50_000), TRUST), 50_000);
});

t.test("parseDocument gives a file's value as the service does", async (t) => {
  const source = "s = . { return { absent: undefined, when: new Date(0), ratio: NaN }; }";
  t.equal(parseDocument(fromPeggy(source, TRUST), "a").json, '{"when":"1970-01-01T00:00:00.000Z","ratio":null}');
  t.match(parseDocument(fromPeggy("s = s . / ."), "abcde", {}, { maxDepth: 3 }).errors, [{ code: "too_deep" }]);
});
