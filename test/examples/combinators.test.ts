import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { parse, verify } from "totalparse";
import { parseDocument } from "totalparse/parsers";
import { expression } from "../../examples/calculator.ts";
import { identifier } from "../../examples/identifier.ts";
import { sexp } from "../../examples/pairs.ts";
import { balanced } from "../../examples/parentheses.ts";
import { table } from "../../examples/table.ts";
import { check } from "../core/random-grammars.ts";

t.test("identifiers", async (t) => {
  t.same([parse(identifier, "x1y").value, parse(identifier, "1x").ok], ["x1y", false]);
});

t.test("balanced parentheses", async (t) => {
  t.same(
    ["", "(()())()", "(()", ")("].map((text) => parse(balanced, text).ok),
    [true, true, false, false],
  );
});

t.test("S-expressions as pairs", async (t) => {
  t.same(parse(sexp, "(x (y) z)").value, { head: { atom: "x" }, tail: { head: { atom: "y" }, tail: { atom: "z" } } });
});

t.test("the calculator", async (t) => {
  t.same(
    ["2 * (3.5 - 1)", "8 / 4 / 2", "- - (1 + 2)"].map((text) => parse(expression, text).value),
    [5, 1, 3],
  );
  t.equal(verify(expression).time, "linear");
});

t.test("the table through bind accepts what the service accepts, with the same value", async (t) => {
  const row = fc.array(fc.string({ unit: fc.constantFrom(..."ab1 é"), maxLength: 3 }), { minLength: 2, maxLength: 3 });
  const accepted = [];
  check(300, fc.array(row, { minLength: 1, maxLength: 4 }), (rows) => {
    const text = rows.map((cells) => `${cells}\n`).join("");
    const [ours, service] = [parse(table, text), parseDocument("csv", text, { strict: true })];
    assert.deepEqual(ours.value, service.ok ? JSON.parse(service.json) : undefined);
    accepted.push(ours.ok);
  });
  t.ok(accepted.includes(true) && accepted.includes(false));
});
