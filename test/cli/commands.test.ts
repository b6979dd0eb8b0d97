import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { CLI, jsonOf, serve } from "../server/support.ts";

const cwd = t.testdir({
  "bad.json": "[1,\n  2,]",
  "words.peggy": 'words = ($[a-z]+)|1.., " "|',
  "loop.peggy": 'a = a "x"',
});

const run = (args, input = "", env = {}) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd, input, env, encoding: "utf8", maxBuffer: 2 ** 26 });

t.test("parse prints the value, and warnings apart from it", async (t) => {
  t.hasStrict(run(["parse", "json"], "[1.50]"), { status: 0, stdout: "[1.50]\n", stderr: "" });
  t.equal(run(["parse", "json", "-"], jsonOf(5_000_000)).stdout.length, 5_000_001);
  const padded = run(["parse", "csv", "-o", "rows=objects", "--option", "ragged=pad"], "a,b,c\n1,2");
  t.strictSame(JSON.parse(padded.stdout).rows, [{ a: "1", b: "2", c: "" }]);
  t.match(padded, { status: 0, stderr: /^<stdin>(:\d+:\d+)?: warning: / });
});

t.test("parse reports errors as compilers do", async (t) => {
  const { status, stdout, stderr } = run(["parse", "json", "bad.json"]);
  t.strictSame([status, stdout], [1, ""]);
  t.match(stderr, /^bad\.json:2:5: expected .*\n {4}2,\]\n {6}\^\n {2}opened at line 1, column 1\n {2}hint: /);
  t.notMatch(run(["parse", "json"], "\x1b[2J").stderr, "\x1b", "no escape sequence reaches the terminal");
  t.match(run(["parse", "arithmetic"], "1".repeat(100_001)), { status: 1, stderr: /^<stdin>: / });
});

t.test("parse takes a grammar file, and needs no code generation", async (t) => {
  const env = { NODE_OPTIONS: "--disallow-code-generation-from-strings" };
  t.hasStrict(run(["parse", "words.peggy"], "oak elm", env), { status: 0, stdout: '["oak","elm"]\n' });
  t.hasStrict(run(["parse", "sexp"], "(1 2)", env), { status: 0, stdout: "[[1,2]]\n" });
});

t.test("a reader may stop early", async (t) => {
  const script = '"$0" "$1" parse json | head -c 1';
  const piped = spawnSync("sh", ["-c", script, process.execPath, CLI], { input: jsonOf(1_000_000), encoding: "utf8" });
  t.hasStrict(piped, { stdout: '"', stderr: "" });
});

t.test("check goes through every file, and exits with the worst status", async (t) => {
  t.match(run(["check", "words.peggy"]), { status: 0, stdout: /^words\.peggy: {.*"time":"linear"/ });
  t.match(run(["check", "loop.peggy", "words.peggy"]), { status: 1, stdout: /^words/, stderr: /^loop\.peggy:1:\d+: / });
  t.match(run(["check", "none.peggy", "words.peggy"]), { status: 2, stdout: /^words/, stderr: /none\.peggy/ });
});

t.test("wrong use is status 2, with its cause", async (t) => {
  const { port } = await serve(t);
  for (const [args, stderr, env] of [
    [[], /Usage/],
    [["pasre"], /unknown command/],
    [["parse"], /grammar/],
    [["parse", "json", "a", "b"], /too many/],
    [["parse", "yaml"], /unknown grammar "yaml".*json, csv/],
    [["parse", "json", "none.json"], /cannot read none\.json: no such file/],
    [["parse", "loop.peggy"], /^loop\.peggy:1:/],
    [["parse", "csv", "-o", "rows"], /name=value/],
    [["parse", "csv", "-o", "rows=maps"], /arrays or objects/],
    [["parse", "csv", "-o", "trim=true", "-o", "trim=true"], /more than once/],
    [["serve"], /^MAX_DEPTH must be .*\n$/, { MAX_DEPTH: "lots" }],
    [["serve"], /^loop\.peggy:1:/, { GRAMMAR_DIR: "." }],
    [["serve"], /^HOST and PORT .*EADDRINUSE.*\n$/, { PORT: String(port) }],
  ]) {
    t.match(run(args, "", env), { status: 2, stdout: /^$/, stderr }, args.join(" "));
  }
});

t.test("--help and --version", async (t) => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  t.hasStrict(run(["--version"]), { status: 0, stdout: `${version}\n` });
  t.match(run(["--help"]), { status: 0, stdout: /serve.*parse.*check/s });
});
