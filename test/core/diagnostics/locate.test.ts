import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { locate } from "../../../src/core/diagnostics/locate.ts";
import { check } from "../random-grammars.ts";

const at = (text, offset) => locate(Buffer.from(text), [{ code: "syntax", message: "", offset }])[0];

t.test("LF, CRLF and CR each end a line, and a column counts code points", async (t) => {
  t.has(at("a\r\nb\rc\n😀éx", 13), { line: 4, column: 3, excerpt: "😀éx\n  ^" });
});

t.test("counting a word at a time agrees with splitting the text", async (t) => {
  const text = fc.string({ unit: fc.constantFrom(..."aaaa\t\x0e\r\néé€😀"), maxLength: 60, size: "max" });
  t.doesNotThrow(() =>
    check(500, text, (before) => {
      const lines = before.split(/\r\n?|\n/);
      const { line, column } = at(`${before}x`, Buffer.byteLength(before));
      assert.deepEqual([line, column], [lines.length, [...lines.at(-1)].length + 1]);
    }),
  );
});

t.test("a long line is cut to a window around the caret", async (t) => {
  const [line, caret] = at(`${"é".repeat(500)}X${"y".repeat(500)}`, 1000).excerpt.split("\n");
  t.ok(line.length <= 200);
  t.equal(line[caret.length - 1], "X");
});

t.test("control characters never reach the excerpt", async (t) => {
  t.equal(at("\t\x1b[2Jx", 5).excerpt, " \ufffd[2Jx\n     ^");
});
