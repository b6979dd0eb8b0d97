import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { networkInterfaces } from "node:os";
import t from "tap";
import { Progress } from "../../src/cli/progress.ts";
import { CLI, jsonOf, spawnServer, TUNING } from "../server/support.ts";

const cwd = t.testdir({
  "bad.json": "[1,\n  2,]",
  "words.peggy": 'words = ($[a-z]+)|1.., " "|',
  "loop.peggy": 'a = a "x"',
  "code.pegjs":
    'size = w:word { if (w === "spin") for (console.error(w); ; ); return w.length; }\nword = $([a-z]+ / "a")',
  "once.peggy": `{{ const seen = new Set(); }}
    id = word:$[!0-9]+ { if (word[0] === "!" && seen.has(word)) error("again"); seen.add(word); return word; }`,
  "stock.table.json": '{"fields": [{"name": "count", "type": "integer"}]}',
});

const run = (args, input = "", env = {}) =>
  spawnSync(process.execPath, [...TUNING, CLI, ...args], { cwd, input, env, encoding: "utf8", maxBuffer: 2 ** 27 });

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

t.test("parse takes trusted code, a rule to start with, and a table's schema", async (t) => {
  t.match(run(["parse", "code.pegjs"], "oak"), { status: 2, stderr: /--trust-code/ });
  t.hasStrict(run(["parse", "code.pegjs", "--trust-code"], "oak"), { status: 0, stdout: "3\n" });
  t.match(run(["check", "code.pegjs", "--trust-code", "--start", "word"]), {
    status: 0,
    stdout: /"time":"linear"/,
    stderr: /^code\.pegjs:2:\d+: warning: /,
  });
  t.match(run(["parse", "stock.table.json", "-o", "errors=skip"], "count\n07\nx\n"), {
    status: 0,
    stdout: '{"columns":["count"],"rows":[{"count":7}]}\n',
    stderr: /^<stdin>: warning: .*\n<stdin>:3:1: skipped: /,
  });
});

t.test("trusted code sees each line once, or a file that is read twice fails if that tells", async (t) => {
  const args = ["parse", "once.peggy", "--trust-code", "-o", "each=line"];
  t.match(run([...args, "-o", "errors=skip"], "!1\n!2\n!1\n"), {
    status: 0,
    stdout: '["!1","!2"]\n',
    stderr: /<stdin>:3:1: skipped: again/,
  });
  t.match(run(args, `!1\n${`${" ".repeat(9999)}\n`.repeat(1700)}`), { status: 2, stderr: /read twice.*keep nothing/ });
});

t.test("what cannot be read or written is status 2, and a closed pipe is no error", async (t) => {
  const shell = (script) => spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd, encoding: "utf8" });
  // The limit is 512 bytes, and falls within the last line.
  writeFileSync(`${cwd}/short.json`, jsonOf(450));
  t.match(shell('ulimit -f 1; "$0" "$1" parse json short.json --ndjson > cut'), { status: 2, stderr: /cannot write/ });
  t.match(shell('"$0" "$1" parse sexp < .'), { status: 2, stderr: /<stdin>: it is a directory/ });
  t.equal(shell('{ "$0" "$1" --help; echo $? >&2; } | true').stderr, "0\n");
});

t.test("a large file or pipe is printed whole and in order, or not at all", async (t) => {
  const [count, cell] = [70_000, "x".repeat(1000)];
  const wanted = createHash("sha256").update('{"grammar":"csv","columns":["id","text"]}\n');
  const rows = Array.from({ length: count }, (_, id) => `${id},${cell}\n`);
  for (let id = 0; id < count; id++) wanted.update(`{"line":${id + 2},"value":["${id}","${cell}"]}\n`);
  writeFileSync(`${cwd}/large.csv`, `id,text\n${rows.join("")}`);
  const { status, stdout } = run(["parse", "csv", "large.csv", "--ndjson"]);
  const end = stdout.lastIndexOf('{"warnings"');
  t.strictSame([status, createHash("sha256").update(stdout.slice(0, end)).digest()], [0, wanted.digest()]);
  t.match(JSON.parse(stdout.slice(end)), { meta: { accepted: count } });

  const damaged = `id,text\n${rows.slice(0, 20_000).join("")}1\n`;
  for (const TMPDIR of [cwd, `${cwd}/none`]) {
    t.match(run(["parse", "csv"], damaged, { TMPDIR }), { status: 1, stdout: /^$/, stderr: /^<stdin>:20002:1: / });
  }
  const script = '{ "$0" "$1" parse csv large.csv; echo $? >&2; } | head -c 1';
  t.hasStrict(spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd, encoding: "utf8" }), {
    stdout: "{",
    stderr: "0\n",
  });
});

t.test("progress shows on a terminal alone, once the work is long, and is wiped", async (t) => {
  let now = 0;
  t.capture(performance, "now", () => now);
  const drawn = (isTTY) => {
    let text = "";
    const progress = new Progress({ isTTY, write: (more) => (text += more) });
    for (const bytes of [1e6, 2e6, 2.5e6]) {
      progress.show("checking", bytes, 4e6);
      now += bytes === 1e6 ? 1000 : 1;
    }
    progress.clear();
    return text;
  };
  t.intercept(process, "env", { value: {} });
  t.strictSame([drawn(true), drawn(false)], ["\r\x1b[Kchecking 2 of 4 MB (50%)\r\x1b[K", ""]);
});

const AS_FIRST = ["--user", "--map-root-user", "--pid", "--fork", "--kill-child"];
const skip = spawnSync("unshare", [...AS_FIRST, "true"]).status !== 0 && "needs unshare";

t.test("SIGTERM ends parse as process 1, even in a grammar's endless loop", { skip }, async (t) => {
  const parent = spawn("unshare", [...AS_FIRST, process.execPath, CLI, "parse", "code.pegjs", "--trust-code"], { cwd });
  t.teardown(() => parent.kill("SIGKILL"));
  parent.stdin.end("spin");
  await once(parent.stderr, "data");
  process.kill(Number(readFileSync(`/proc/${parent.pid}/task/${parent.pid}/children`, "utf8")), "SIGTERM");
  t.equal((await once(parent, "exit"))[0], 143);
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
  const taken = createServer().listen(0, "127.0.0.1");
  t.teardown(() => taken.close());
  await once(taken, "listening");
  const { port } = taken.address();
  for (const [args, stderr, env] of [
    [[], /Usage/],
    [["pasre"], /unknown command/],
    [["parse"], /grammar/],
    [["parse", "json", "a", "b"], /too many/],
    [["parse", "yaml"], /unknown grammar "yaml".*json, csv/],
    [["parse", "json", "none.json"], /cannot read none\.json: no such file/],
    [["parse", "loop.peggy"], /^loop\.peggy:1:/],
    [["parse", "csv", "--start", "row"], /--start names a rule/],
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

const hasIPv6 = Object.values(networkInterfaces()).some((addresses) =>
  addresses.some(({ address }) => address === "::1"),
);

t.test("serve listens on IPv6", { skip: !hasIPv6 && "needs ::1" }, async (t) => {
  const { port } = await spawnServer(t, { HOST: "::1" });
  t.equal((await fetch(`http://[::1]:${port}/ready`)).status, 200);
});

t.test("--help and --version", async (t) => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  t.hasStrict(run(["--version"]), { status: 0, stdout: `${version}\n` });
  t.match(run(["--help"]), { status: 0, stdout: /serve.*parse.*check/s });
});
