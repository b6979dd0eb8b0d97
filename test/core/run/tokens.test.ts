import t from "tap";
import * as c from "../../../src/index.ts";

const tokens = c.lexer({
  number: c.map(c.takeWhile1(c.range("0", "9")), Number),
  text: c.label("a string", c.quoted(c.char('"'), c.many(c.noneOf('"')), c.char('"'))),
  arrow: c.string("=>"),
  open: c.char("("),
  close: c.char(")"),
});
const pair = c.between(
  tokens.open,
  c.record({ key: tokens.text, at: c.preceded(tokens.arrow, c.position), value: tokens.number }),
  tokens.close,
);
const errorOf = (input) => c.parse(c.many(pair), input).errors[0];

t.test("tokens carry typed payloads, and positions and texts refer to the source", async (t) => {
  t.strictSame(c.parse(c.many(pair), ' ("é" =>  12) ').value, [{ key: ["é"], at: 11, value: 12 }]);
  t.equal(c.parse(c.text(c.many(tokens.number)), " 1  2 ").value, "1  2");
  t.same(c.parsePrefix(tokens.number, "1 2 ?"), { ok: true, value: 1, rest: "2 ?" });
});

t.test("errors point into the text, and name tokens", async (t) => {
  t.has(errorOf('("a"\n  123)'), { line: 2, column: 3, expected: ['"=>"'], found: "123", openedAt: { column: 1 } });
  t.has(errorOf('("a" => '), { offset: 8, expected: ["number"], found: null });
  t.has(errorOf('("a" => ?'), { offset: 8, expected: ["number"], found: "?" });
});

t.test("the first mistake is reported, whether the lexer or the grammar finds it", async (t) => {
  t.has(errorOf("(1 ?"), { offset: 1, expected: ["a string"] });
  t.has(errorOf('("abc'), { offset: 5, found: null, openedAt: { offset: 1 } });
});

t.test("bind sees payloads", async (t) => {
  t.same(
    c.parse(
      c.bind(tokens.number, (n) => c.count(n, tokens.number)),
      "2 7 8",
    ).value,
    [7, 8],
  );
});

t.test("tokens and characters do not mix", async (t) => {
  t.throws(() => c.verify(c.seq(tokens.open, c.char(")"))), { code: "unsupported" });
  t.throws(
    () =>
      c.parse(
        c.bind(tokens.open, () => c.anyChar),
        "()",
      ),
    { code: "unsupported" },
  );
});

t.test("the certificate covers the lexer", async (t) => {
  const { word } = c.lexer({ call: c.seq(c.takeWhile1("ab"), c.char("(")), word: c.takeWhile1("ab") });
  t.equal(c.verify(c.many(word)).strategy, "memoized");
});
