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
  for (const value of [new Map(), () => 1, cyclic])
    t.throws(() => c.stringify([value]), TypeError);
});
