import t from "tap";
import { entryOf, errorsOf, tryOn } from "./support.ts";

const raw = String.raw;
const RULES = "\nDIGIT = [0-9]\nname = [a-z] [a-z0-9]*\n_ = ' '*";

/** The source has a ^ at each place where the warning should be. */
function warnsAt(t, code, source) {
  const { warnings } = entryOf(source.replaceAll("^", ""));
  const places = [...source.matchAll(/\^/g)].map(({ index }, count) => index - count);
  t.strictSame(
    warnings.filter((each) => each.code === code && each.hint).map(({ offset }) => offset),
    places,
    source,
  );
}

t.test("unused rules", async (t) => {
  warnsAt(t, "unused_rule", '_ = " "*\n^main = _ word\n^word = "a" word?');
  warnsAt(t, "unused_rule", 's = !a (b)|.., c|; a = "a"; b = "b"; c = "c"');
});

t.test("another rule may start", async (t) => {
  const source = 'a = "a"\nb = "b"\nc = "c"';
  t.equal(tryOn(source, "b", { start: "b" }), "b");
  t.match(entryOf(source, { start: "b" }).warnings, { length: 1, 0: { line: 3 } });
  t.match(errorsOf(source, { start: "d" }), [{ code: "undefined_rule", message: '"d"' }]);
});

t.test("dead alternatives", async (t) => {
  for (const choice of [
    '"<" / ^"<="',
    '"a"* / ^"b" / ^"c"',
    'DIGIT / ^[1-9] DIGIT / ^"1" DIGIT|2| / ^"25" [0-5]',
    'name / ^"true"',
    '"in"i _ / "x" / ^"INT"',
    '("a" / "b") "c" / ^"bcd"',
    '"a" / "b" / ^("ax" / "by")',
    'n:name _ "=" / ^name _ "=" name',
    '"x" ("y"? / ^"z")',
    's "+" / ^s "+="  / "a"',
    // These are alive.
    '"<=" / "<"',
    '"a" "b"* "c" / "ab"',
    '"if" ![a-z] / "iffy"',
    '("a" / ^"ab") "c" / "abc"',
    '"a"? "a" / "a"',
    '!"b" . / "b"',
    '"a" / s "+" "a"',
    '"a"|3| / "aa"',
  ])
    warnsAt(t, "dead_alternative", `s = ${choice}${RULES}`);
});

t.test("characters above U+FFFF that are left out", async (t) => {
  warnsAt(t, "astral_left_out", raw`s = [a^\x80-\uFFFF]*`);
  warnsAt(t, "astral_left_out", raw`s = [\x80-\u{10FFFF}] [\uFFFE-\uFFFF]`);
  warnsAt(t, "astral_left_out", raw`s = [\0-\uD7FF\uE000-\uFFFF] / [\uD800-\uDBFF] [\uDC00-\uDFFF]`);
  const PAIR = raw`; pair = [\uD800-\uDBFF] [\uDC00-\uDFFF]`;
  warnsAt(t, "astral_left_out", raw`s = [\0-\uFFFF] / pair${PAIR}`);
  warnsAt(t, "astral_left_out", raw`s = basic / pair; basic = [\0-\uFFFF]${PAIR}`);
  warnsAt(t, "astral_left_out", raw`s = basic pair; basic = [a^\0-\uFFFF]${PAIR}`);
  warnsAt(t, "astral_left_out", raw`s = ![\0-\uFFFF] .`);
});

t.test("blanks are not suggested, however they are spelled", async (t) => {
  t.strictSame(tryOn('s = blank* (" " / "\\r\\n")* "a"\nblank = [ \\t] / "\\n"', "?").expected, ['"a"']);
});

t.test("blanks and signs do not crowd out names and keywords", async (t) => {
  const signs = [..."!#$%&()*+,-./"].map((sign) => `"${sign}"`).join(" / ");
  const { message, expected } = tryOn(`s = "\\t" / " " / ${signs} / "while" / word\nword "a word" = [a-z]`, "?");
  t.match(message, /^expected a word, "while", "!", .* more/);
  t.strictSame([expected.length, ...expected.slice(-2)], [17, '" "', '"\\t"']);
});
