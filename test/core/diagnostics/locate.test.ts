import t from "tap";
import { locate } from "../../../src/core/diagnostics/locate.ts";

const at = (text, offset) => locate(Buffer.from(text), [{ code: "syntax", message: "", offset }])[0];

t.test("LF, CRLF and CR each end a line, and a column counts code points", async (t) => {
  t.has(at("a\r\nb\rc\n😀éx", 13), { line: 4, column: 3, excerpt: "😀éx\n  ^" });
});

t.test("a long line is cut to a window around the caret", async (t) => {
  const [line, caret] = at(`${"é".repeat(500)}X${"y".repeat(500)}`, 1000).excerpt.split("\n");
  t.ok(line.length <= 200);
  t.equal(line[caret.length - 1], "X");
});

t.test("control characters never reach the excerpt", async (t) => {
  t.equal(at("\t\x1b[2Jx", 5).excerpt, " \ufffd[2Jx\n     ^");
});
