import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import * as c from "../../../src/core/index.ts";
import { check, outcome } from "../random-grammars.ts";

const write = (parser, text, options) =>
  c.writeJson(c.recognize(parser, c.encode(text)).tape, { maxOutputBytes: 1e6, ...options });

t.test("any text is escaped as JSON.stringify would, at every alignment", async (t) => {
  const fields = c.sepBy(c.takeWhile(c.noneOf("|")), c.char("|"));
  const character = fc.oneof(fc.constantFrom(...'abc !#[]|\\"\x7f\x80é😀'), fc.nat(0x7f).map(String.fromCharCode));
  t.doesNotThrow(() =>
    check(3000, fc.string({ unit: character, maxLength: 40, size: "max" }), (text) =>
      assert.equal(outcome(fields, text).json, JSON.stringify(text.split("|"))),
    ),
  );
});

t.test("the limit is exact, and more than it is never allocated", async (t) => {
  const sizes = [];
  const allocate = (size) => new Uint8Array(sizes[sizes.push(size) - 1]);
  const parser = c.many(c.constant(c.anyChar, "x".repeat(97)));
  t.equal(write(parser, "a".repeat(100), { maxOutputBytes: 10_001, allocate }).length, 10_001);
  t.throws(() => write(parser, "a".repeat(100), { maxOutputBytes: 10_000, allocate }), { limit: "output" });
  t.ok(Math.max(...sizes) < 10_100);
});

t.test("a tree's depth is limited, whichever way it leans", async (t) => {
  const leaf = c.record({ leaf: c.char("a") });
  const tree = c.fix((self) =>
    c.fold(c.choice(leaf, c.between(c.char("("), self, c.char(")"))), "left", {
      right: c.preceded(c.char("+"), c.choice(leaf, self)),
    }),
  );
  for (const text of ["a+a+a+a", "((a+a)+a)+a", "a+(a+(a+a))"]) {
    t.doesNotThrow(() => write(tree, text, { maxTreeDepth: 4 }), text);
    t.throws(() => write(tree, text, { maxTreeDepth: 3 }), { fault: { code: "too_deep" } }, text);
  }
});

t.test("stringify keeps digits, takes any depth, and refuses what JSON cannot hold", async (t) => {
  t.equal(c.stringify({ a: [new c.Numeral("1.50"), 2n, undefined], b: {} }), '{"a":[1.50,2,null],"b":{}}');
  let deep = [];
  for (let level = 0; level < 100_000; level++) deep = [deep];
  t.equal(c.stringify(deep).length, 200_002);
  const cyclic = [];
  cyclic.push(cyclic);
  for (const value of [new Map(), () => 1, cyclic]) t.throws(() => c.stringify([value]), TypeError);
});

t.test("a number is passed on if JSON spells it so, and is otherwise read", async (t) => {
  const read = (text) => `read ${text}`;
  for (const whole of [false, true]) {
    const number = c.graded(
      c.captured({ kind: "number", whole, read }, c.takeWhile(c.noneOf(",")).node),
      c.grades.flexible,
    );
    const spelled = whole ? /^-?(0|[1-9]\d*)$/ : /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
    const texts = fc.array(fc.string({ unit: fc.constantFrom(..."0017-+.eE"), maxLength: 6 }), { minLength: 1 });
    const numbers = c.sepBy1(number, c.char(","));
    t.doesNotThrow(() =>
      check(300, texts, (all) => {
        const wanted = `[${all.map((text) => (spelled.test(text) ? text : `"read ${text}"`))}]`;
        for (const engine of ["compiled", "interpreted"])
          assert.equal(outcome(numbers, all.join(), { engine }).json, wanted);
      }),
    );
  }
});

t.test("a tree's depth is limited under a call too", async (t) => {
  const tree = c.seq(c.map(c.fold(c.char("a"), "left", { right: c.char("a") }), (value) => value));
  t.doesNotThrow(() => write(tree, "aaaa", { maxTreeDepth: 3 }));
  t.throws(() => write(tree, "aaaaa", { maxTreeDepth: 3 }), { fault: { code: "too_deep" } });
});

t.test("text is sliced right in any order", async (t) => {
  const characters = [..."aé€😀".repeat(90)];
  const offsets = characters.map((_, count) => Buffer.byteLength(characters.slice(0, count).join("")));
  const slicer = new c.Slicer(c.encode(characters.join("")));
  t.doesNotThrow(() =>
    check(500, fc.nat(359), fc.nat(359), (a, b) => {
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      assert.equal(slicer.slice(offsets[from], offsets[to]), characters.slice(from, to).join(""));
    }),
  );
});

t.test("keys that are integers are ordinary properties", async (t) => {
  const object = {};
  for (const key of ["1000", "4294967294", "7", "a"]) c.assign(object, key, key);
  t.strictSame(Object.entries(object), [
    ["7", "7"],
    ["1000", "1000"],
    ["4294967294", "4294967294"],
    ["a", "a"],
  ]);
});
