import t from "tap";
import { Expectations } from "../../../src/core/run/expectations.ts";
import * as c from "../../../src/index.ts";

const errorOf = (parser, input, options) => c.parse(parser, input, options).errors[0];
const token = (text) => c.lexeme(c.char(text));
const number = c.lexeme(
  c.label("a number", c.seq(c.takeWhile1(c.range("0", "9")), c.optional(c.seq(c.char("."), c.range("0", "9"))))),
);
const list = c.fix((self) =>
  c.between(token("["), c.sepBy(c.label("an item", c.choice(number, self)), token(",")), token("]")),
);

t.test("a whole diagnostic", async (t) => {
  t.strictSame(errorOf(list, "[1,\n [2}"), {
    code: "syntax",
    message: 'expected "," or "]", found "}"',
    line: 2,
    column: 4,
    offset: 7,
    expected: ['","', '"]"'],
    found: "}",
    openedAt: { line: 2, column: 2, offset: 5 },
    excerpt: " [2}\n   ^",
  });
});

t.test("a label speaks for its start only", async (t) => {
  t.same(errorOf(list, "[1, x").expected, ["an item"]);
  t.same(errorOf(list, "[").expected, ['"]"', "an item"]);
  t.has(errorOf(list, "[1.x"), { column: 4, expected: ["[0-9]"] });
});

t.test("a closed bracket is not open", async (t) => {
  t.has(errorOf(list, "[[1] 2").openedAt, { offset: 0 });
  t.match(errorOf(list, "[1] x"), { expected: ["end of input"], openedAt: undefined });
});

t.test("what cannot be seen is spelled out", async (t) => {
  t.has(errorOf(list, "[\u200b"), { found: "\u200b", message: 'expected "]" or an item, found "\\u200B"' });
  t.equal(errorOf(c.seq(c.char("a"), c.notFollowedBy(c.char("b"))), "ab").message, 'unexpected "b"');
});

t.test("text that is not Unicode is a located error", async (t) => {
  const any = c.takeWhile(c.anyChar);
  t.has(errorOf(any, "é\ud800"), { code: "encoding", column: 2, offset: 2 });
  for (const bytes of [
    [0xc0, 0x80],
    [0xe0, 0x80, 0x80],
    [0xed, 0xa0, 0x80],
    [0xf4, 0x90, 0x80, 0x80],
    [0xe2, 0x82],
    [0x80],
  ])
    t.has(errorOf(any, Uint8Array.from([0x61, ...bytes])), { code: "encoding", column: 2 });
});

t.test("depth counts brackets, and no alternative swallows the limit", async (t) => {
  t.ok(c.parse(list, "[[1],[2]]", { maxDepth: 2 }).ok);
  t.has(errorOf(c.choice(list, c.takeWhile(c.anyChar)), "[[[]]]", { maxDepth: 2 }), { code: "too_deep", column: 3 });
  t.has(errorOf(list, "[".repeat(1_000_000)), { code: "too_deep", offset: 10_000 });
});

t.test("recursion that is not marked as nesting is bounded by memory, not by the native stack", async (t) => {
  const chain = c.text(c.fix((self) => c.seq(c.char("a"), c.optional(self))));
  t.ok(c.parse(chain, "a".repeat(200_000)).ok);
  t.equal(errorOf(chain, "a".repeat(1_100_000)).code, "too_costly");
});

t.test("failures that repeat at the furthest place do not pile up", async (t) => {
  const expectations = new Expectations();
  const ends = [{ kind: "end" }, { kind: "end" }];
  for (let time = 0; time < 10_000; time++) expectations.note(5, ends[time % 2], -1);
  t.ok(expectations.count < 100);
});
