import t from "tap";
import { decode, encode, GrammarError, Meter, many, parse, recognize } from "../../../../src/core/index.ts";
import { fromPeggy } from "../../../../src/parsers/index.ts";
import { grammarFileEntry } from "../../../../src/parsers/notations/peggy/index.ts";
import { limits } from "./support.ts";

const entryOf = (source) => grammarFileEntry("pairs", encode(source)).entry;
const PAIRS = '// Pairs, such as é=1.\npairs = pair|1.., "\\n"|\npair = key:$[a-zé]+\n  "=" value:$[0-9]+\n';

t.test("an entry describes its grammar and reads documents", async (t) => {
  const entry = entryOf(PAIRS);
  t.equal(entry.description, "Pairs, such as é=1.");
  t.equal(entryOf("s = .").description, "The grammar in pairs.peggy.");
  t.match(entry.example, /^[a-z]+=\d+(\n[a-z]+=\d+)*$/);
  t.equal(decode(entry.read(encode("é=1"), {}, limits).json), '[{"key":"é","value":"1"}]');
  t.hasStrict(entry.read(encode("é="), {}, limits), { ok: false, faults: [{ offset: 3 }] });
});

t.test("the cost errs high, also where sharing multiplies the work", async (t) => {
  const input = encode("a".repeat(200));
  for (const source of ['s = (""|2000| .)*', 's = ("a"|60| "b" / .)*', 's = ("a"* "b" / .)*', 's = (!("a"* "b") .)*']) {
    const { variants, costPerByte } = entryOf(source);
    const meter = new Meter();
    recognize(variants[0], input, { engine: "interpreted", meter });
    t.ok(costPerByte >= (3 * meter.steps) / input.length, source);
  }
});

t.test("a file reads the same however it was saved", async (t) => {
  const savings = [
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    (text) => Buffer.from(text.replaceAll("\n", "\r")),
  ];
  for (const save of savings) {
    const { entry } = grammarFileEntry("pairs", save(PAIRS));
    t.equal(entry.description, "Pairs, such as é=1.");
    t.equal(decode(entry.read(encode("é=1"), {}, limits).json), '[{"key":"é","value":"1"}]');
    t.hasStrict(grammarFileEntry("bad", save('s = "é"\nt = "é" u')).errors, [{ line: 2, column: 9 }]);
  }
  t.match(grammarFileEntry("old", Buffer.from(PAIRS, "latin1")).errors, [{ code: "encoding", line: 1, hint: /UTF-8/ }]);
});

t.test("fromPeggy gives a parser like any other", async (t) => {
  const pair = fromPeggy('pair = __proto__:[a-z] "=" value:[0-9]');
  t.strictSame(pair.grade, { errors: "possibly", consumes: "always" });
  t.equal(JSON.stringify(parse(many(pair), "a=1").value), '[{"__proto__":"a","value":"1"}]');
  t.strictSame(fromPeggy(encode('s = "a"*')).grade, { errors: "never", consumes: "possibly" });
});

t.test("fromPeggy throws all that is wrong", async (t) => {
  const error = t.throws(() => fromPeggy('s = x\ns = "a"'));
  t.ok(error instanceof GrammarError);
  t.match(error, { code: "undefined_rule", message: /^1:5: .*\n2:1: /, errors: [{ line: 1 }, { line: 2 }] });
  t.throws(() => fromPeggy(undefined), TypeError);
});
