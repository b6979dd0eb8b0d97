import t from "tap";
import { readDocument } from "../../../src/parsers/document/read-document.ts";
import { sexpEntry } from "../../../src/parsers/formats/sexp/index.ts";
import { cases, read } from "../cases.ts";

const { accepts, writes, rejects } = cases(t);
const s = (symbol) => ({ symbol });

accepts("sexp", " ; only a comment", []);
accepts("sexp", '(a"b"(c))d', [[s("a"), "b", [s("c")]], s("d")]);
accepts("sexp", "(a\u00a0b\n\u00a0c)", [[s("a"), s("b"), s("c")]]);
writes("sexp", "1.50 -0 2e+100 12345678901234567890", "[1.50,-0,2e+100,12345678901234567890]");
for (const atom of ["01", "+1", "1.", ".5", "1e", "1e1000", "1.2.3", "-", "-x", "3V3", "1#", "a#b", "#t", "é", "a\\b"])
  for (const dialect of ["plain", "lisp", "smtlib", "wat", "dune", "emacs"])
    accepts(`sexp?dialect=${dialect}`, atom, [s(atom)]);
for (const dialect of ["plain", "lisp", "smtlib", "wat", "dune"]) accepts(`sexp?dialect=${dialect}`, "a'b", [s("a'b")]);
accepts("sexp", '"a\\"\\\\\\n\\q\\é\nb"', ['a"\\\n\\q\\é\nb']);

for (const atom of ["'a", "`a", "[a", "#|a", "#\\a"])
  accepts("sexp", `(x ${atom} 'y)`, [[s("x"), s(atom), s("'y")]], "looks_like_lisp");
accepts("sexp", "1#;a", [s("1#")], "looks_like_lisp");
accepts("sexp", `"'a #;" ; 'b`, ["'a #;"]);
rejects("sexp", "(list #\\()", { found: null, hint: /dialect=lisp/ });
rejects("sexp", "(a))", { column: 4, hint: /no "\("/ });
rejects("sexp", "(a (b)\n (c", { openedAt: { line: 2, column: 2 }, expected: ['")"', "a form"], hint: /never closed/ });

accepts("sexp?dialect=lisp", "`(a,b ,@c ' d)", [
  [s("quasiquote"), [s("a"), [s("unquote"), s("b")], [s("unquote-splicing"), s("c")], [s("quote"), s("d")]]],
]);
accepts("sexp?dialect=lisp", "[#;#;a b c #; #|x|# (d) |e f| #\\  #\\space #\\;]", [
  [s("c"), s("e f"), s("#\\ "), s("#\\space"), s("#\\;")],
]);
rejects("sexp?dialect=lisp", "(a]", { hint: /needs a "\)"/ });
rejects("sexp?dialect=lisp", "(a ')", { column: 5, hint: /form after it/ });
rejects("sexp?dialect=lisp", "#| a #| b |#", { openedAt: { column: 1 }, hint: /comment/ });
rejects("sexp?dialect=lisp", `${"'".repeat(10_001)}a`, { code: "too_deep" });

accepts("sexp", '; c\n(declare-fun |a;b| "\\""")', [[s("declare-fun"), s("a;b"), '\\"']]);
accepts("sexp", "(; a (; b ;) ;)\n(module ;; c\n (;0;))", [[s("module")]]);
accepts("sexp", "\f( ;; c\n module (; x ;))", [[s("module")]]);
rejects("sexp", "(module ; c\n)", { column: 9, hint: /dialect=/ });
t.same(
  ["(modules)", "(set-logic X)", "(component)"].map((text) => read("sexp", text).options.dialect),
  ["plain", "smtlib", "wat"],
);

const block = (...lines) => `(a\n${lines.map((line) => `  ${line}\n`).join("")})`;
accepts("sexp", block('"\\| one', '"\\|', '"\\|  "two" ; (\\t'), [[s("a"), 'one\n\n "two" ; (\t\n']]);
accepts("sexp", block('"\\> raw \\t\\', '"\\| joined \\', '"\\| here', "", '"\\| next'), [
  [s("a"), "raw \\t\\\njoined here\n", "next\n"],
]);
accepts("sexp", '"\\| say "hi"\r\n"\\|\r\n"\\| end', ['say "hi"\r\n\r\nend']);
accepts("sexp?dialect=dune", '"one \\\n   two"', ["one two"]);
accepts("sexp", '"\\|" "\\|x"', ["\\|", "\\|x"]);
accepts("sexp", '"\\| a"', ["\\| a"], "looks_like_dune");
accepts("sexp?dialect=plain", '"\\| a\n"\\| b', ["\\| a\n", s("\\|"), s("b")], "looks_like_dune");
rejects("sexp?dialect=plain", block('"\\| one'), { hint: /dialect=dune/ });
rejects("sexp", block('"\\| one', '"\\|two'), { line: 3, column: 6, hint: /space must follow/ });
t.equal(read("sexp", block('"\\| one')).options.dialect, "dune");

const characters = String.raw`?a ?( ?) ?; ?" ?\( ?\\ ?, ?\C-[ ?\M-\^? ?\s ?\s-) ?\x41 ?😀`
  .split(" ")
  .concat("? ", "?\\N{EM DASH}");
accepts("sexp?dialect=emacs", `[${characters.join(" ")}]`, [characters.map(s)]);
accepts("sexp?dialect=emacs", "(| a? 1\\( b\\ c #'d'e)", [
  [...["|", "a?", "1\\(", "b\\ c"].map(s), [s("function"), s("d")], [s("quote"), s("e")]],
]);
accepts("sexp?dialect=emacs", '"one \\\n two\\ "', ["one  two"]);
for (const dialect of ["plain", "lisp"]) {
  accepts(`sexp?dialect=${dialect}`, "(at ?x ? ?)", [["at", "?x", "?", "?"].map(s)]);
  accepts(`sexp?dialect=${dialect}`, "?\\( ?\\)", [s("?\\"), [s("?\\")]], "looks_like_emacs");
  rejects(`sexp?dialect=${dialect}`, "(eq c ?;)", { hint: /dialect=emacs/ });
}

t.test("a form-encoded text that ends inside a comment has probably lost its line ends", async (t) => {
  const advice = (text) => {
    const outcome = readDocument(
      sexpEntry,
      Buffer.from(text),
      { dialect: "auto" },
      { maxDepth: 9, maxOutputBytes: 999, formEncoded: true },
    );
    return JSON.stringify(outcome.warnings ?? outcome.errors).includes("--data-binary");
  };
  t.same(["(a) ; b(c)", "(a ; b c)", '(a ";")', "(a", '(a "b', "(a) ; b\n"].map(advice), [
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});
