import t from "tap";
import { anyChar, bind, parse, verify } from "../../src/index.ts";
import { arithmetic, csv, parseDocument, sexp } from "../../src/parsers/index.ts";
import { builtIn, createRegistry } from "../../src/parsers/registry.ts";

t.test("every variant is linear, and json, csv and sexp never backtrack far", async (t) => {
  for (const { name, variants, example, certificate } of createRegistry().values()) {
    t.same(
      [...new Set(variants.map((variant) => verify(variant).strategy))],
      [name === "imp" ? "memoized" : "deterministic"],
      name,
    );
    t.equal(certificate.time, "linear");
    t.same(parseDocument(name, example).warnings, []);
  }
});

t.test("a grammar that is not linear, or whose name is taken, is refused", async (t) => {
  const [json] = builtIn;
  t.throws(
    () => createRegistry([{ ...json, name: "new", variants: [anyChar, bind(anyChar, () => anyChar)] }]),
    /linear/,
  );
  t.throws(() => createRegistry([json]), /two grammars named json/);
});

t.test("the grammars as library parsers", async (t) => {
  t.same(parse(csv, 'a,"b,"\r\n,\n').value, [
    ["a", "b,"],
    ["", ""],
  ]);
  t.equal(parse(csv, "").ok, false);
  t.same(parse(sexp, '(a "b")').value, [[{ symbol: "a" }, "b"]]);
  t.same(parse(arithmetic, "1").value, { type: "number", text: "1" });
});

t.test("parseDocument throws for the caller's mistakes, and returns the sender's", async (t) => {
  t.throws(() => parseDocument("yaml", ""), /there are json, csv/);
  t.throws(() => parseDocument("csv", "", { colums: 2 }), { code: "invalid_option" });
  t.equal(parseDocument("json", '"\ud800"').errors[0].code, "encoding");
  t.equal(parseDocument("json", "[1,2]", {}, { maxReplyBytes: 4 }).errors[0].code, "too_large");
  t.throws(() => parseDocument("json", "1", {}, { maxdepth: 4 }), /unknown limit maxdepth/);
  t.throws(() => parseDocument("json", "1", {}, { maxDepth: Number.NaN }), /from 0 up/);
});
