import t from "tap";
import { errorsOf, tryOn } from "./support.ts";

const raw = String.raw;

t.test("values", async (t) => {
  for (const [source, input, value] of [
    ['s = "b"i [0-9]* "x"? &"y" !"z" . ""', "B7y", ["B", ["7"], null, null, null, "y", ""]],
    ['s = "<" @$[a-z]+ ">"', "<ab>", "ab"],
    ['s = @. "," @.', "a,b", ["a", "b"]],
    ["s = only:.", "a", { only: "a" }],
    ["s = dropped:. @kept:.", "ab", "b"],
    ["s = (inner:.) .", "ab", [{ inner: "a" }, "b"]],
    ["s = class:. default:. größe$:.", "abc", { class: "a", default: "b", größe$: "c" }],
    ["s = (a:.) a:. / a:.", "xy", { a: "y" }],
    ['s = .|2.., ","| ","', "a,b,", [["a", "b"], ","]],
    ['s = ("a"?)|..3|', "a", ["a", null, null]],
    ['s = ("a"?)|.., ","|', ",a,", [null, "a", null]],
    ["s = . [^a] [😀-😎]", "😀😁😂", ["😀", "😁", "😂"]],
    [raw`s = "\x41\u0042\u{43}\u{00010FFFF}\uD83D\uDE00\0\b\f\n\r\t\v\"\q"`, 'ABC\u{10ffff}😀\0\b\f\n\r\t\v"q', null],
    ['s = "a\\\nb" [c\\\r\nd]', "abd", ["ab", "d"]],
    [raw`s = $[\p{Script=Greek}\P{L}]+`, "αβ 1", "αβ 1"],
    [raw`s = $[-a\]b-]+ [^]`, "-]bz", ["-]b", "z"]],
    ['/* a */ s /* b */ "n" // c\n = // d\n x : t /* e */ ; ; t = "a" | 1 | /* f */\n u = "b" // g', "a", { x: ["a"] }],
    ['import "a name" = "i"', "i", "i"],
  ])
    t.strictSame(tryOn(source, input), value ?? input, source);
});

t.test("a label may be __proto__", async (t) => {
  t.strictSame(Object.entries(tryOn("s = __proto__:(a:.)", "x")), [["__proto__", { a: "x" }]]);
});

t.test("errors in a document", async (t) => {
  const list =
    's = "[" _ @item|.., "," _| _ "]"\nitem = word / s / "\'" $[^\']* "\'"\nword "a word" = [a-z]+\n_ = [ \\n]*';
  t.hasStrict(tryOn(list, "[a, [b ;"), { offset: 7, expected: ['"]"'], openedAt: { offset: 4 } });
  t.hasStrict(tryOn(list, "[a, 'b"), { offset: 6, expected: ['"\'"'], openedAt: { offset: 4 } });
  t.strictSame(tryOn(list, "[a, ;").expected, ['"\'"', '"["', "a word"], "more white space is not suggested");
  t.equal(tryOn(list, "[a];").openedAt, undefined);
  t.hasStrict(tryOn('s = "x" "select"i', "xSELEKT"), { offset: 1, expected: ['"select"'] });
  t.strictSame(tryOn('s = $[0-9]+ ";"', "12x").expected, ['";"'], "nor is a longer token");
});

t.test("each entry of a recursive rule is a level of depth", async (t) => {
  t.equal(tryOn('s = $nest\nnest = "a" nest / "b"', `${"a".repeat(9999)}b`).length, 10_000);
  t.hasStrict(tryOn('s = $nest\nnest = "a" nest / "b"', `${"a".repeat(10_000)}b`), { code: "too_deep" });
});

t.test("everything wrong is reported at once, in order", async (t) => {
  const source = [
    'import { x } from "./x.js";',
    "{{ const table = { a: 1 } }}",
    "start = a:Word a:[z-a] { return f }",
    "word = word     / &{ return true } lib.rule",
    'word = ("a"?)+ .|n| .|0| .|3..2|',
    raw`unused = [\p{Nope}\d] "\uD83D" [a\uDE00] [a]ii [^\uD83D]`,
  ].join("\n");
  t.strictSame(
    errorsOf(source).map(({ line, column, code }) => `${line}:${column} ${code}`),
    [
      ...["1:1 unsupported", "2:1 unsupported"],
      ...["3:11 undefined_rule", "3:16 syntax", "3:19 syntax", "3:33 unsupported"],
      ...["4:1 left_recursion", "4:19 unsupported", "4:36 unsupported"],
      ...["5:1 duplicate_rule", "5:14 empty_loop", "5:18 unsupported", "5:22 syntax", "5:27 syntax"],
      ...["6:11 syntax", "6:19 unsupported", "6:23 unsupported", "6:34 unsupported", "6:42 syntax", "6:50 unsupported"],
    ],
  );
  t.match(errorsOf(source)[2].message, "did you mean word?");
  t.equal(errorsOf(`s = ${"x ".repeat(150)}`).length, 100);
});

t.test("hints for the usual slips", async (t) => {
  for (const [source, hint] of [
    ['a = "x" | "y"', 'separated by "/"'],
    ['a ::= "x"', "name = "],
    ['a = "x"\nb <- "y"', "name = "],
    ['a = "x"\nb ::= "y"', "name = "],
    ['<a> = "x"', "angle brackets"],
    ['my-rule = "x"', 'Use "_"'],
    ['a = "x\nb = "y"', "literal must end"],
    ["a = [a-z", "class must end"],
    [raw`a = \d+`, "[0-9]"],
    [raw`a = "\1"`, "octal"],
    [raw`a = "\u12"`, raw`\u0041`],
    [raw`a = "\u{110000}"`, "10FFFF"],
    [raw`a = "\p{L}"`, "goes in a class"],
    ['a = "x"+?', "one suffix"],
    ['a = $!"x"', "one prefix"],
    ['a = @ "x"', "directly before"],
    ['a = ("x"\nb = "y"', "never closed"],
    ['a = "x" /* y', "never closed"],
    ['a = "x" { return "{" }', "must balance"],
    ['a = "x" /\nb = "y"', "cannot be empty"],
    ['a = "x" b = "y"', "line of its own"],
    ['# note\na = "x"', '"//"'],
    ['a = "x", "y"', "spaces"],
    ["a = “x”", "straight quotes"],
    ['a = ^"x"', "whole input"],
    ...[
      "digit = %x30-39",
      "number = 1*DIGIT",
      'list = item *("," item)\nitem = *DIGIT',
      'a = "x"\na =/ "y"',
      '; RFC 5234\na = "x"',
      'a = "x" ; the letter x',
      "date-year = 4DIGIT\nb = ALPHA",
      "year = 4DIGIT",
    ].map((source) => [source, "ABNF"]),
    ...[
      "Char ::= #x9 | #xA",
      "a = #x9",
      '<digit> ::= "0" | "1"',
      "[1] document ::= prolog element",
      '(* a comment *)\na = "x" ;',
      'a = "x", b ;\nb = "y" ;',
      'a = "x"\nb ::= "y"',
    ].map((source) => [source, "EBNF"]),
    ['a = "x"|2-3|', "|2..5|"],
    ['a = "x"|.., ","| b|2|', "parentheses"],
  ])
    t.match(errorsOf(source), [{ code: "syntax", hint }], source);
});
