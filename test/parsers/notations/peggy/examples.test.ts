import { readFileSync } from "node:fs";
import t from "tap";
import { entryOf, tryOn } from "./support.ts";

const sourceOf = (name) =>
  readFileSync(new URL(`../../../../examples/grammars/${name}.peggy`, import.meta.url), "utf8");
const reader = (name) => (input) => tryOn(sourceOf(name), input);

t.test("search", async (t) => {
  const read = reader("search");
  const either = {
    type: "or",
    left: { type: "field", field: "tag", op: "=", value: "urgent" },
    right: { type: "field", field: "size", op: ">", value: 10 },
  };
  t.strictSame(read(' (Tag:urgent OR size:>10) -"a \\"draft\\"" ORégano\n'), {
    type: "and",
    left: { type: "and", left: either, right: { type: "not", term: { type: "phrase", value: 'a "draft"' } } },
    right: { type: "word", value: "ORégano" },
  });
  t.equal(read("version:1.2.3").value, "1.2.3");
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
    time: "2025-10-10T13:55:36+02:00",
    request: { type: "http", method: "GET", target: "/a?b=c", protocol: "HTTP/1.1" },
    status: 200,
    bytes: 2326,
    referrer: "-",
    agent: 'say \\"hi\\"',
  });
  t.hasStrict(common, { request: { type: "malformed", line: "\\x16\\x03" }, bytes: null, referrer: null, agent: null });
  t.strictSame(read(""), []);
  t.hasStrict(read(`${start} "-" 200 1\n${start} "-" OK 1`), { line: 2, column: 52, expected: ["a status"] });
});

t.test("semver", async (t) => {
  const read = reader("semver");
  const version = { major: 1, minor: 40, patch: 0 };
  t.strictSame(read("1.40.0\n"), { ...version, prerelease: [], build: [] });
  t.strictSame(read("1.40.0-rc.0.0a+007.x-y"), { ...version, prerelease: ["rc", 0, "0a"], build: ["007", "x-y"] });
  for (const input of ["1.4", "01.4.0", "1.4.0-01", "1.4.0-", "1.4.0+a..b", "v1.4.0"])
    t.equal(read(input).code, "syntax", input);
});

t.test("each has no warning, and is served with an example that it accepts", async (t) => {
  for (const name of ["search", "access-log", "semver"]) {
    const { example, warnings } = entryOf(sourceOf(name));
    t.strictSame(warnings, []);
    t.match(example, /^[ -~]{10,200}$/);
    t.equal(reader(name)(example).code, undefined, example);
  }
});
