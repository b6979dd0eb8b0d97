import t from "tap";
import * as c from "../../../src/index.ts";

const [a, b, comma] = [c.char("a"), c.char("b"), c.char(",")];
const digit = c.map(c.range("0", "9"), Number);
const minus = c.constant(c.char("-"), (x, y) => x - y);

// A parser, an input, and the value and the rest; or no more, if it fails.
for (const [name, parser, input, value, rest] of [
  ["choice backtracks", c.choice(c.seq(a, b), a), "ac", "a", "c"],
  ["choice is ordered", c.choice(a, c.string("ab")), "ab", "a", "b"],
  ["committedChoice goes on if nothing was consumed", c.committedChoice(c.seq(a, b), b), "b", "b", ""],
  ["committedChoice stops if something was", c.committedChoice(c.seq(a, b), a), "a"],
  ["commit cannot be caught", c.optional(c.seq(a, c.commit(b))), "ac"],
  ["a loop gives back a failed item", c.many(c.seq(a, b)), "aba", [["a", "b"]], "a"],
  ["many1 needs one", c.many1(a), "b"],
  ["skipMany", c.skipMany(a), "aab", null, "b"],
  ["manyTill", c.manyTill(c.anyChar, c.string("-->")), "a-->b", ["a"], "b"],
  ["count", c.count(5, a), "aaaaaa", [..."aaaaa"], "a"],
  ["count needs them all", c.count(5, a), "aaaa"],
  ["sepBy leaves a trailing separator", c.sepBy(a, comma), "a,a,", ["a", "a"], ","],
  ["sepBy with items that may be empty", c.sepBy(c.takeWhile("a"), comma), ",a,", ["", "a", ""], ""],
  ["sepByN", c.sepByN(2, a, comma), "a,a,a", ["a", "a"], ",a"],
  ["sepByN of none", c.sepByN(0, a, comma), "a", [], "a"],
  ["endBy", c.endBy(a, comma), "a,a", ["a"], "a"],
  ["chainl1", c.chainl1(digit, minus), "9-3-2", 4, ""],
  ["chainr1", c.chainr1(digit, minus), "9-3-2", 8, ""],
  ["position counts bytes", c.preceded(c.anyChar, c.position), "😀x", 4, "x"],
  ["lexeme", c.lexeme(a), "a \n b", "a", "b"],
  ["character sets", c.takeWhile(c.anyOf("_", c.unicode("Script=Greek"), c.range("😀", "😅"))), "α_😂Ωx", "α_😂Ω", "x"],
  ["noneOf", c.takeWhile1(c.noneOf(c.unicode("L"))), "1𝟘𐐀", "1𝟘", "𐐀"],
  ["a byte-order mark is a character", c.takeWhile(c.anyChar), "\ufeffa", "\ufeffa", ""],
  ["concat", c.concat(c.many(c.choice(a, c.constant(b, "\n")))), "aba", "a\na", ""],
  ["numeral", c.numeral(c.takeWhile1("01.")), "1.10", new c.Numeral("1.10"), ""],
  [
    "gdo",
    c.gdo
      .let("n", digit)
      .skip(comma)
      .let("s", ({ n }) => c.count(n, a))
      .return(({ s }) => s),
    "2,aaa",
    ["a", "a"],
    "a",
  ],
])
  t.test(name, async (t) => {
    const result = c.parsePrefix(parser, input);
    if (rest === undefined) t.equal(result.errors[0].code, "syntax");
    else t.strictSame(result, { ok: true, value, rest });
  });

t.test("__proto__ is an ordinary key", async (t) => {
  const object = c.entries(c.takeWhile1(c.noneOf("=")), c.preceded(c.char("="), c.record({ a })), (pair) =>
    c.many(pair),
  );
  const { value } = c.parse(object, "__proto__=a");
  t.same([Object.keys(value), value.a], [["__proto__"], undefined]);
});

t.test("map never runs on an abandoned branch", async (t) => {
  const calls = [];
  const noted = (parser) => c.map(parser, (value) => calls.push(value));
  c.parse(c.choice(c.seq(noted(a), b), c.seq(c.anyChar, noted(comma))), "a,");
  t.same(calls, [","]);
});

t.test("a callback may itself parse", async (t) => {
  const word = c.map(c.takeWhile1("ab"), (text) => c.parse(c.many(c.anyChar), text).value);
  t.same(c.parse(c.sepBy(word, comma), "ab,ba").value, [[..."ab"], [..."ba"]]);
});

t.test("only a function step of gdo is bind", async (t) => {
  t.equal(c.verify(c.gdo.let("x", a).let("y", b).return(String)).time, "linear");
  t.equal(
    c.verify(
      c.gdo
        .let("x", a)
        .let("y", () => b)
        .return(String),
    ).time,
    "budgeted",
  );
});

t.test("a loop that may not consume is refused as it is built", async (t) => {
  const maybe = c.optional(a);
  for (const loop of [c.many, c.many1, c.skipMany, c.manyTill, c.sepBy, c.sepBy1, c.endBy, c.chainl1, c.chainr1])
    t.throws(() => loop(maybe, maybe), {
      name: "GrammarError",
      code: "empty_loop",
      message: new RegExp(`^${loop.name} `),
    });
  t.throws(() => c.fix((self) => c.optional(c.seq(a, self))), { code: "wrong_grade" });
});

t.test("wrong arguments are named", async (t) => {
  t.throws(() => c.seq("a", b), /write string\("a"\)/);
  t.throws(() => c.char("ab"), /one character/);
  t.throws(() => c.string("\ud800"), /well-formed/);
  t.throws(() => c.range("z", "a"), /backwards/);
  t.throws(() => c.unicode("L}|.|\\p{L"), /not a Unicode property/);
  t.throws(() => c.count(-1, a), /whole number/);
  t.throws(() => c.count1(0, a), /at least 1/);
  t.throws(() => c.record({ b, 1: a }), /reorders/);
  t.throws(() => c.takeWhile(c.seq(a)), /set/);
  t.throws(() => c.parse(a, 1), /string or a Uint8Array/);
});

t.test("values that cannot be made are refused, and none is shared by accident", async (t) => {
  const [x, digits] = [c.char("x"), c.takeWhile1("0123456789")];
  const { concat, entries, gdo, many, map, numeral, optional, parse, sepBy, seq, terminated } = c;
  t.throws(() => entries(x, digits, (pair) => many(map(pair, (same) => same))), /pairs themselves/);
  t.throws(() => entries(x, digits, (pair) => sepBy(optional(pair), x)), /pairs themselves/);
  t.same(
    parse(
      entries(x, digits, (pair) => many(terminated(pair, x))),
      "x1x",
    ).value,
    { x: "1" },
  );
  t.throws(() => parse(concat(seq(x, numeral(digits))), "x9007199254740993"), /strings only/);
  const scope = gdo.skip(x).return((same) => same);
  t.not(parse(scope, "x").value, parse(scope, "x").value);
});
