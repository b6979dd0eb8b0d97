import { existsSync, readdirSync, readFileSync } from "node:fs";
import t from "tap";
import * as library from "totalparse";
import * as parsers from "totalparse/parsers";
import { builtIn } from "../src/parsers/registry.ts";
import { compilePackage } from "./examples/user-package.ts";

const root = new URL("../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");
const pages = [
  "README.md",
  ...readdirSync(new URL("docs", root)).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];

/** A page's programs that use the library. A block that imports nothing goes on from the one before. */
const programsOn = (page) =>
  [...read(page).matchAll(/```ts\n(.*?)```/gs)]
    .map(([, block]) => (block.startsWith("import ") ? `\0${block}` : block))
    .join("\n")
    .split("\0")
    .slice(1)
    .filter((program) => program.includes(' from "totalparse'));

/** Everything is exported, which a package must be able to do. A line that ends in => claims its value. */
const asModule = (program) =>
  `${program.replace(/^(const|function|type) /gm, "export $1 ").replace(/^(\S.*); \/\/ => (.*)$/gm, "claims.push([$1, $2]);")}`.replace(
    /^/,
    "export const claims: unknown[][] = [];\n",
  );

const rows = read("docs/library.md")
  .split("\n")
  .map((line) =>
    line
      .split("|")
      .slice(1)
      .map((cell) => cell.trim().replace(/^`(.*)`$/, "$1")),
  )
  .filter((cells) => cells.length === 7 && cells[4] in library.grades);

const table = [
  `import { ${Object.keys(library)} } from "totalparse";`,
  programsOn("docs/library.md")
    .find((program) => program.includes("const minus"))
    .replace(/^import.*/, ""),
  ...rows.map(([usage], index) => `export const row${index} = ${usage};`),
  `export const wanted = [${rows.map(([, input, value, rest]) => `[${value === "fails" ? input : [input, value, rest]}]`)}];`,
].join("\n");

const examples = pages.flatMap((page) =>
  programsOn(page).map((program, index) => [`${page.replace(/\W/g, "-")}-${index}`, asModule(program)]),
);
const user = compilePackage(t.testdir(), {
  ...Object.fromEntries(examples),
  table,
  exports: read("test/examples/exports.ts"),
});

t.same(user.errors, [], "the examples compile under strict, and so do their declarations");

t.test("every line of an example that ends in => gives what it says", async (t) => {
  const claiming = examples.filter(([, code]) => code.includes("claims.push"));
  t.ok(claiming.length > 5);
  for (const [name] of claiming)
    for (const [got, wanted] of (await user.load(name)).claims) t.strictSame(got, wanted, name);
});

t.test("the table of combinators is true", async (t) => {
  const [module, { parsePrefix }] = [await user.load("table"), await user.load("exports")];
  t.ok(rows.length > 50);
  for (const [index, [usage, , , , grade]] of rows.entries()) {
    const [parser, [input, value, rest]] = [module[`row${index}`], module.wanted[index]];
    const result = parsePrefix(parser, input);
    const wanted = rest === undefined ? false : { ok: true, value, rest };
    t.strictSame([result.ok && result, parser.grade], [wanted, library.grades[grade]], usage);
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
