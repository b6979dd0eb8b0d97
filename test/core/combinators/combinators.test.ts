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
  ["anyCase", c.anyCase("Straße 𐐀"), "sTRAßE 𐐨!", "Straße 𐐀", "!"],
  ["anyCase knows both small sigmas", c.anyCase("ΣΟΣ"), "σος", "ΣΟΣ", ""],
  ["anyCase takes no other letter for an ASCII one", c.anyCase("k"), "\u212a"],
  ["a word that fails has consumed nothing", c.committedChoice(c.anyCase("ab"), a), "ac", "a", "c"],
  ["so has a keyword", c.committedChoice(c.keyword("a"), a), "aé", "a", "é"],
  ["a keyword may end the input", c.keyword("a"), "a", "a", ""],
  ["a keyword with letters of its own", c.many(c.keyword("a", "-")), "aaa-", ["a", "a"], "a-"],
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
  t.throws(() => c.repeat(a, { min: 2, max: 1 }), /at least 2/);
  t.throws(() => c.repeat(a, { most: 1 }), /no option most/);
  t.throws(() => c.repeat(a, { trailing: true }), /needs a separator/);
  t.throws(() => c.repeat(c.optional(a), {}), { code: "empty_loop" });
  t.throws(() => c.keyword(""), /not empty/);
  t.throws(() => c.anyCase(""), /not empty/);
  t.throws(() => c.refine(a, Boolean), /a message/);
  t.throws(() => c.record({ b, 1: a }), /reorders/);
  t.throws(() => c.takeWhile(c.seq(a)), /set/);
  t.throws(() => c.parse(a, 1), /string or a Uint8Array/);
});

t.test("concat and entries take a list however it was made", async (t) => {
  const { between, choice, concat, entries, fix, many, map, parse, pure, rule, seq, terminated } = c;
  const listed = (pair) => many(terminated(pair, c.optional(comma)));
  for (const [way, lists] of Object.entries({
    plain: listed,
    bracketed: (pair) => between(pure(null), listed(pair), pure(null)),
    named: (pair) => rule("pairs", listed(pair)),
    chosen: (pair) => choice(seq(pair, pair, pair), listed(pair)),
    mapped: (pair) => listed(map(pair, (same) => same)),
    bound: (pair) => c.bind(pure(2), (times) => c.count(times, terminated(pair, c.optional(comma)))),
    recursive: (pair) =>
      fix((self) => map(seq(pair, c.optional(c.preceded(comma, self))), ([first, rest]) => [first, ...(rest ?? [])])),
  })) {
    t.strictSame(parse(concat(lists(c.anyOf("ab"))), "a,b").value, "ab", way);
    const object = entries(c.takeWhile1(c.noneOf("12,")), digit, lists);
    t.strictSame(
      Object.entries(parse(object, "a1,__proto__2").value),
      [
        ["a", 1],
        ["__proto__", 2],
      ],
      way,
    );
  }
  t.throws(() => parse(concat(seq(a, c.numeral(b))), "ab"), /strings only/);
});

t.test("no value is shared by accident", async (t) => {
  const scope = c.gdo.skip(a).return((same) => same);
  t.not(c.parse(scope, "a").value, c.parse(scope, "a").value);
});

t.test("repeat matches what a regular expression does, and has the grade that it claims", async (t) => {
  const inputs = Array.from({ length: 255 }, (_, n) =>
    (n + 1)
      .toString(2)
      .slice(1)
      .replace(/./g, (bit) => "a,"[bit]),
  );
  for (const [min, max] of [
    [0, 0],
    [0, 1],
    [0, Infinity],
    [1, 3],
    [2, 2],
    [2, Infinity],
  ])
    for (const [separator, trailing] of [[], [comma], [comma, true]]) {
      const parser = c.repeat(a, { min, max, separator, trailing });
      const more = `(${separator ? "," : ""}a){${Math.max(min - 1, 0)},${Math.min(max - 1, 9)}}`;
      const model = new RegExp(max === 0 ? "^" : `^(a${more}${trailing ? ",?" : ""})${min === 0 ? "?" : ""}`);
      const wanted = inputs.map((input) => {
        const [matched] = model.exec(input) ?? [];
        return matched !== undefined && [matched.match(/a/g) ?? [], input.slice(matched.length)];
      });
      const got = inputs.map((input) => c.parsePrefix(parser, input)).map(({ ok, value, rest }) => ok && [value, rest]);
      t.equal(JSON.stringify(got), JSON.stringify(wanted), String(model));
      t.same(parser.grade, min === 0 ? c.grades.flexible : c.grades.conditional);
    }
});

t.test("a count from the input never throws", async (t) => {
  const length = c.terminated(c.map(c.takeWhile1(c.noneOf(":")), Number), c.char(":"));
  for (const next of [
    (n) => c.count(n, a),
    (n) => c.count1(n, a),
    (n) => c.sepByN(n, a, comma),
    (n) => c.repeat(a, { min: n, max: n }),
  ]) {
    t.same(c.parse(c.bind(length, next), "1:a").value, ["a"]);
    for (const written of ["-1", "1.5", "x", "9007199254740991", "9".repeat(16), "9".repeat(400)])
      t.has(c.parse(c.bind(length, next), `${written}:a`), { errors: [{ code: "syntax" }] }, written.slice(0, 20));
  }
  const counted = c.bind(length, (n) => c.count(n, a));
  t.equal(c.parse(c.choice(counted, c.takeWhile(c.anyChar)), "-1:").value, "-1:", "another alternative is tried");
  const sure = c.bind(length, (n) => c.count(n, c.optional(a)), c.grades.flexible);
  t.match(c.parse(sure, "-1:").errors, [{ message: /at least 0, not -1/, column: 4 }]);
  t.throws(
    () =>
      c.parse(
        c.bind(length, () => c.char("ab")),
        "1:",
      ),
    /one character/,
    "other mistakes still do",
  );
});

t.test("refine refuses a value where it begins, and keeps the grammar linear", async (t) => {
  const small = c.refine(
    digit,
    (n) => n < 5,
    (n) => `${n} is too large`,
  );
  const tokens = c.lexer({ small, comma });
  const refusal = { ok: false, errors: [{ code: "syntax", message: "7 is too large", column: 5 }] };
  t.has(c.parse(c.sepBy(small, comma), "1,2,7,8"), refusal);
  t.has(c.parse(c.sepBy(tokens.small, tokens.comma), "1 , 7"), refusal);
  t.has(c.parse(c.text(c.bind(tokens.small, c.pure)), "    7"), refusal);
  t.same(c.parse(c.choice(c.seq(small, a), c.seq(digit, b)), "7b").value, [7, "b"], "not on an abandoned branch");
  t.has(c.verify(c.sepBy(small, comma)), { time: "linear", strategy: "deterministic" });

  for (const dropping of [
    c.text(c.many(small)),
    c.preceded(small, a),
    c.notFollowedBy(small),
    c.fix((self) => c.choice(small, c.text(c.seq(a, self)))),
    c.skipMany(tokens.small),
  ])
    t.throws(() => c.verify(dropping), { code: "unsupported", message: /never run/ });
  t.throws(
    () =>
      c.parse(
        c.bind(a, () => c.text(small)),
        "a7",
      ),
    { code: "unsupported" },
  );
});

t.test("an error shows the word, and found stays one character", async (t) => {
  const errorOf = (parser, input) => c.parse(parser, input).errors[0];
  t.has(errorOf(c.string("while"), "whale oil"), { message: 'expected "while", found "whale"', found: "w" });
  t.has(errorOf(c.keyword("if"), "iffy"), { message: 'expected "if", found "iffy"', column: 1 });
  t.has(errorOf(c.keyword(c.anyCase("if")), "Of"), { message: 'expected "if", found "Of"', column: 1 });
  t.has(errorOf(c.string("<="), "<>="), { message: 'expected "<=", found "<>"', found: "<" });
  t.has(errorOf(a, "𐐀".repeat(99)), { message: `expected "a", found "${"𐐀".repeat(40)}…"` });
});

t.test("nested makes a prefix a level of depth", async (t) => {
  const negated = c.fix((self) => c.choice(c.nested(c.char("-"), self), digit));
  t.equal(c.parse(negated, "---1", { maxDepth: 3 }).value, 1);
  t.has(c.parse(negated, "----1", { maxDepth: 3 }).errors, [{ code: "too_deep", column: 4 }]);
});

t.test("stringify writes any number that an input can give", async (t) => {
  const written = (text) => c.stringify(c.parse(c.numeral(c.takeWhile(c.anyChar)), text).value);
  t.same(["007", "-00.50", "+1E+05", ".5", "5.", "000", "5.e1"].map(written), [
    "7",
    "-0.50",
    "1E+05",
    "0.5",
    "5",
    "0",
    "5e1",
  ]);
  for (const text of ["", ".", "-", "1.2.3", "0x1F", "1,5", "1\n", '1,"admin":1'])
    t.equal(JSON.parse(written(text)), text);
  t.equal(c.stringify([Number("9".repeat(400)), Number.NaN]), '["Infinity","NaN"]');
});
