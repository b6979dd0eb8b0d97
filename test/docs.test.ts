import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import t from "tap";
import * as library from "totalparse";
import * as parsers from "totalparse/parsers";
import { builtIn } from "../src/parsers/registry.ts";

const root = new URL("../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");
const pages = [
  "README.md",
  ...readdirSync(new URL("docs", root)).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
const evaluate = (code, scope) => new Function(...Object.keys(scope), code)(...Object.values(scope));

t.test("every line of an example that ends in => gives what it says", async (t) => {
  for (const page of ["README.md", "docs/library.md"])
    for (const [, block] of read(page).matchAll(/```ts\n(.*?)```/gs)) {
      const code = block
        .replace(/import (\{.*\}) from (".*");/g, "const $1 = modules[$2];")
        .replace(/^(.*); \/\/ => (.*)$/gm, "assert.deepEqual($1, $2);");
      t.match(code, "assert.");
      t.doesNotThrow(
        () => evaluate(code, { assert, modules: { totalparse: library, "totalparse/parsers": parsers } }),
        page,
      );
    }
});

t.test("the table of combinators is true", async (t) => {
  const { char, constant, map, range } = library;
  const digit = range("0", "9");
  const helpers = {
    a: char("a"),
    b: char("b"),
    comma: char(","),
    digit,
    number: map(digit, Number),
    minus: constant(char("-"), (x, y) => x - y),
  };
  const valueIn = (cell) => evaluate(`return ${cell.slice(1, -1)}`, { ...library, ...helpers });
  const rows = read("docs/library.md")
    .split("\n")
    .map((line) =>
      line
        .split("|")
        .slice(1)
        .map((cell) => cell.trim()),
    )
    .filter((cells) => cells.length === 7 && cells[0].startsWith("`"));
  t.ok(rows.length > 50);
  for (const [usage, input, value, rest, grade] of rows) {
    const result = library.parsePrefix(valueIn(usage), valueIn(input));
    const wanted = value === "fails" ? false : { ok: true, value: valueIn(value), rest: valueIn(rest) };
    t.strictSame([result.ok && result, valueIn(usage).grade], [wanted, library.grades[grade]], usage);
  }
});

t.test("every export and every option is documented", async (t) => {
  const missing = (names, page) =>
    names.filter((name) => !new RegExp(`\`(new )?${name}\\b|\\b${name}\\(`).test(read(page)));
  t.same(missing([...Object.keys(library), ...Object.keys(parsers)], "docs/library.md"), []);
  t.same(
    missing(
      builtIn.flatMap(({ options }) => Object.keys(options.properties)),
      "docs/grammars.md",
    ),
    [],
  );
});

t.test("links lead somewhere", async (t) => {
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)]
      .filter(([, path]) => !existsSync(new URL(path, new URL(page, root))))
      .map(([, path]) => `${page}: ${path}`),
  );
  t.same(broken, []);
});
