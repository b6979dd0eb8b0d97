import { readFileSync } from "node:fs";
import t from "tap";
import { parse } from "../../../../src/core/index.ts";
import { fromPeggy } from "../../../../src/parsers/index.ts";
import { grammarFileEntry } from "../../../../src/parsers/notations/peggy/index.ts";

const sourceOf = (name) => readFileSync(new URL(`../../../examples/grammars/${name}.peggy`, import.meta.url));

function reader(name) {
  const parser = fromPeggy(sourceOf(name));
  return (input) => {
    const result = parse(parser, input);
    return result.ok ? result.value : result.errors[0];
  };
}

t.test("search", async (t) => {
  const read = reader("search");
  const either = [
    { all: [{ field: "tag", is: null, value: "urgent" }] },
    { all: [{ field: "size", is: ">", value: "10" }] },
  ];
  t.strictSame(read(' (tag:urgent OR size:>10) -"first draft" ORégano\n'), {
    any: [{ all: [{ any: either }, { not: { phrase: "first draft" } }, { word: "ORégano" }] }],
  });
  t.hasStrict(read("a (b OR c"), { column: 10, openedAt: { column: 3 } });
  t.hasStrict(read("a OR"), { column: 5, expected: ["a space"] });
});

t.test("access-log", async (t) => {
  const read = reader("access-log");
  const start = "203.0.113.9 - ada [10/Oct/2025:13:55:36 +0200]";
  const [combined, common] = read(
    `${start} "GET /a?b=c HTTP/1.1" 200 2326 "-" "say \\"hi\\""\r\n${start} "\\x16\\x03" 400 -\n`,
  );
  t.strictSame(combined, {
    client: "203.0.113.9",
    user: "ada",
    time: { day: "10", month: "Oct", year: "2025", clock: "13:55:36", zone: "+0200" },
    request: { method: "GET", target: "/a?b=c", protocol: "HTTP/1.1" },
    status: "200",
    bytes: "2326",
    referrer: "-",
    agent: 'say \\"hi\\"',
  });
  t.hasStrict(common, { request: { malformed: "\\x16\\x03" }, bytes: "-", referrer: null, agent: null });
  t.strictSame(read(""), []);
  t.hasStrict(read(`${start} "-" 200 1\n${start} "-" OK 1`), { line: 2, column: 52, expected: ["a status"] });
});

t.test("semver", async (t) => {
  const read = reader("semver");
  const version = { major: "1", minor: "40", patch: "0" };
  t.strictSame(read("1.40.0\n"), { ...version, prerelease: null, build: null });
  t.strictSame(read("1.40.0-rc.0.0a+007.x-y"), { ...version, prerelease: ["rc", "0", "0a"], build: ["007", "x-y"] });
  for (const input of ["1.4", "01.4.0", "1.4.0-01", "1.4.0-", "1.4.0+a..b", "v1.4.0"])
    t.equal(read(input).code, "syntax", input);
});

t.test("each is served with an example that it accepts", async (t) => {
  for (const name of ["search", "access-log", "semver"]) {
    const { example, variants } = grammarFileEntry(name, sourceOf(name)).entry;
    t.match(example, /^[ -~]{10,200}$/);
    t.ok(parse(variants[0], example).ok, example);
  }
});
