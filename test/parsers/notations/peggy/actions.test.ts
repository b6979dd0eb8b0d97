import t from "tap";
import { Numeral, parse } from "../../../../src/core/index.ts";
import { fromPeggy } from "../../../../src/parsers/index.ts";
import { entryOf, errorsOf, jsonOn, tryOn } from "./support.ts";

const raw = String.raw;

t.test("numbers keep their digits, whether or not they are the matched text", async (t) => {
  for (const [call, input, json] of [
    ["Number(v)", "009007199254740995.50", "9007199254740995.50"],
    ["Number(v)", "+.5e-007", "0.5e-007"],
    ["Number(v)", " 5.\n", "5"],
    ["Number(v)", "0xFFFFFFFFFFFFFFFF", "18446744073709551615"],
    ["parseFloat(v)", "-1e999", "-1e999"],
    ["parseInt(v, 10)", "\t-007", "-7"],
    ["String.fromCodePoint(parseInt(v, 16))", "1f600", '"😀"'],
    ["String.fromCharCode(parseInt(v, 16))", "0022", '"\\""'],
    ...["", " ", "1x", "Infinity", "1_000", "-0x1", `0x${"f".repeat(300)}`].map((input) => ["Number(v)", input]),
    ["parseFloat(v)", "1.5em"],
    ["parseInt(v, 10)", "1.5"],
    ["parseInt(v, 10)", "1e3"],
    ["String.fromCodePoint(parseInt(v, 16))", "110000"],
    ["String.fromCharCode(parseInt(v, 16))", "12zz"],
  ])
    for (const operand of ["v", '(v + "")']) {
      const result = jsonOn(`s = "=" v:$.* { return ${call.replace("(v", `(${operand}`)}; }`, `=${input}`);
      if (json) t.equal(result, json, `${call} of ${input}`);
      else t.hasStrict(result, { code: "syntax", column: 2 }, `${call} of ${input}`);
    }
});

t.test("keys are in the order written, and those from the input are as in JavaScript", async (t) => {
  t.equal(jsonOn('s = a:. b:. { return { z: b, "2": a, 1: [] }; }', "xy"), '{"z":"y","2":"x","1":[]}');
  const pairs = 's = pairs:(@$[a-z_]+ "=" @.)|.., "&"| { return Object.fromEntries(pairs); }';
  t.equal(jsonOn(pairs, "a=1&__proto__=2&a=3"), '{"a":"3","__proto__":"2"}');
});

t.test("the library gives numerals, fresh arrays and located errors", async (t) => {
  const parser = fromPeggy('s = n:$[0-9x]+ tags:("#" @.*)? { return { n: Number(n), tags: tags ?? [] }; }');
  parse(parser, "1").value.tags.push("changed");
  t.strictSame(parse(parser, "01").value, { n: new Numeral("1"), tags: [] });
  t.hasStrict(parse(parser, "1x"), { ok: false, errors: [{ code: "syntax", column: 1, expected: ["a number"] }] });
});

t.test("what is not understood is refused where it begins", async (t) => {
  for (const [action, message] of [
    ["return ^helper(t);", "can call only"],
    ["return ^Math.max(t);", "can call only"],
    ["return t.^trim();", "can call only"],
    ["return [^other.trim()];", "other is not a label"],
    ["return ^outer;", "own sequence"],
    ["return [t, ^t];", "twice"],
    ["return ^undefined;", "write null"],
    ["return ^`a`;", "template"],
    ["return ^t.length;", "look inside"],
    ["return ^t ? 1 : 2;", "alternative"],
    ["return ^maybe || 1;", "??"],
    ["return ^1e999;", "not understood"],
    ["return maybe ?? ^t;", "literal"],
    ["return { ^[t]: 1 };", "fromEntries"],
    ["return { ^...t };", "spread"],
    ["return { a: 1, ^a: 2 };", "twice"],
    ["return { ^__proto__: t };", "prototype"],
    ["return ^parseInt(t);", "parseInt(v, 10)"],
    ["return parseInt(t, ^16);", "parseInt(v, 10)"],
    ['return list.join(^",");', 'join("")'],
    ["^return\n t;", "same line"],
    ["^const x = t; return x;", "one statement"],
    ["return t; ^f();", "one statement"],
    ["/* é */ return t ^t;", "not JavaScript"],
    ['return t.^join("");', "can be a text"],
    ['return nested.^join("");', "an item here can be an array"],
    ["return [^...maybe];", "can be a text"],
    ["return t + ^maybe;", 'v ?? ""'],
    ["return t + ^1;", "can be a number"],
    ["return ^Number(list);", "can be an array"],
    ["return ^Object.fromEntries(list);", "pairs"],
    ["return ^Object.fromEntries(nested);", "shorter"],
  ]) {
    const source = `s = outer:. (t:word list:.+ maybe:.? nested:(.+)+ { ${action} })\nword = $.+`;
    const errors = errorsOf(source.replace("^", ""));
    t.hasStrict(errors, [{ code: "unsupported", line: 1, column: source.indexOf("^") + 1 }], action);
    t.ok(errors[0].message.includes(message) && errors[0].message.includes("GRAMMAR_CODE=trust"), errors[0].message);
  }
  t.match(errorsOf("s = text:. (. { return text(); })"), [{ message: "hides" }]);
  t.match(errorsOf('s = "a" { "," "a" }'), [{ message: "EBNF" }]);
  t.match(errorsOf("s = @. { return 1; }"), [{ code: "syntax" }]);
});

t.test("kinds are inferred through recursion", async (t) => {
  const source = (last) =>
    `s = l:list { return l.join(""); }\nlist = h:. t:list { return [h, ...t]; } / "" { return ${last}; }`;
  t.equal(tryOn(source("[]"), "abc"), "abc");
  t.match(errorsOf(source("[1]")), [{ line: 1, message: "can be a number" }]);
  t.match(errorsOf(source("null")), [{ line: 1, message: "can be null" }, { line: 2 }]);
});

t.test("what would copy again at each level of a recursion is refused", async (t) => {
  for (const source of [
    's = left:s c:. { return (left + c).toUpperCase(); } / "a"',
    's = left:s . { return [left, text()]; } / "1"',
    's = s . { return Number(text()); } / "1"',
    's = left:s "1" { return String.fromCharCode(parseInt(left, 16)); } / s "2" { return text(); } / "0"',
    's = "(" inner:t ")" { return { inner, source: text() }; } / "x"\nt = s*',
    's = h:. t:rest { return [h, ...(t ?? [])]; }\nrest = ("," @s)?',
  ])
    t.match(errorsOf(source), [{ code: "unsupported", message: "quadratic" }], source);
  t.match(errorsOf(`s = . { return [${"text(), ".repeat(33)}]; }`), [{ message: "32 times" }]);

  for (const [source, input, value] of [
    ["s = left:s c:. { return left + c.toUpperCase(); } / .", "abc", "aBC"],
    ["s = s . { return text(); } / .", "abc", "abc"],
    ['s = "(" s ")" { return text(); } / "x"', "((x))", "((x))"],
    ['s = h:. t:("," @s)? { return [h, ...(t ?? [])]; }', "a,b,c", ["a", "b", "c"]],
    ['s = "[" items:items "]" { return items ?? []; }\nitems = (s+)?', "[[][]]", [[], []]],
  ])
    t.strictSame(tryOn(source, input), value, source);
});

t.test("common idioms need no JavaScript, and a call takes in as little as it can", async (t) => {
  const captures = (source) => {
    const nodes = new Set([entryOf(source).variants[0].node]);
    const shapes = [];
    for (const node of nodes) {
      if (node.kind === "mute") continue;
      if (node.shape) shapes.push(node.shape.template?.kind ?? node.shape.kind);
      if (!node.shape || node.shape.template)
        for (const child of node.items ?? [node.item ?? []].flat()) nodes.add(child);
    }
    return shapes.join(" ");
  };
  t.equal(captures('s = d:[0-9]+ { return parseInt(d.join(""), 10); }'), "number");
  t.equal(captures('s = [0-9]+ { return { type: "n", value: Number(text()) }; }'), "object number");
  t.equal(captures('s = d:[a-z]? { return d ?? "z"; }'), "text fixed");
  t.equal(
    captures(raw`s = "\\u" h:$(x x x x) { return String.fromCharCode(parseInt(h, 16)); }; x = [0-9a-f]i`),
    "codeUnit",
  );
  t.equal(captures("s = a:. b:. { return [a.toLowerCase(), b]; }"), "list call text");
});

t.test("a surrogate pair is the character that it spells", async (t) => {
  const pair = raw`[\uD800-\uDBFF] [\uDC00-\uDFFF]`;
  t.strictSame(tryOn(`s = ("a" / ${pair})+`, "a😀\u{10ffff}"), ["a", "😀", "\u{10ffff}"]);
  t.equal(tryOn(raw`s = h:"\uD83D" l:[\uDE00-\uDE4F] { return h + l; }`, "🙏"), "🙏");
  t.hasStrict(tryOn(raw`s = [\uD83C-\uD83D] [\uDE00-\uDE4F]`, "🐀"), { code: "syntax", column: 1 });
  t.match(errorsOf(raw`s = [\uD800-\uDBFF]+ [\uDC00-\uDFFF]`), [{ code: "unsupported" }, { code: "unsupported" }]);
});
