// npm run bench -- [folder of files] [--only bytes,native,values,files,errors,scale,hostile,server]
//   [--match part of an input's name] [--peers a folder in which nodejs-polars is installed]
import assert from "node:assert/strict";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { stringify } from "../../dist/index.js";
import { RACES, TO_VALUES, throughJson, totalparse } from "./contenders.ts";
import { grammarFiles } from "./grammar-files.ts";
import { HOSTILE } from "./hostile.ts";
import { GENERATED, generate, readFolder } from "./inputs.ts";
import { alone, alternate, figure, ratio, size, table } from "./measure.ts";
import { againstNative } from "./native.ts";
import { serverCpu } from "./server.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string" },
    peers: { type: "string", default: "." },
    match: { type: "string", default: "" },
  },
});
const all = [...Object.keys(GENERATED).map((name) => generate(name)), ...positionals.flatMap(readFolder)];
const inputs = all.filter(({ name }) => name.includes(values.match));
const large = inputs.filter(({ grammar }) => grammar !== "arithmetic");

const STALL_SECONDS = 10;

/** Otherwise glibc serves a small input from pages that are resident already, and it seems to take no memory. */
const FRESH_PAGES = { MALLOC_MMAP_THRESHOLD_: "65536" };

const PARTS = {
  bytes() {
    for (const { title, grammar, options, peers, normal } of RACES) {
      const [names, ours] = [Object.keys(peers), totalparse(grammar, options)];
      const theirs = names.map((name) => throughJson(name, peers[name]));
      const row = table(`${title}: bytes to JSON bytes, ms`, [
        "Input",
        "Size",
        "totalparse",
        `Against ${names[0]}`,
        ...names,
        "Interpreter",
        "Copy",
      ]);
      for (const { name, bytes } of inputs.filter((input) => input.grammar === grammar)) {
        const read = (json: Uint8Array): unknown => JSON.parse(Buffer.from(json).toString(), normal);
        for (const peer of theirs)
          assert.deepEqual(read(ours(bytes).json), read(peer(bytes)), `outputs differ on ${name}`);
        const target = Buffer.alloc(bytes.length);
        const [copy, ms, ...others] = alternate(
          [(source: Buffer) => source.copy(target), ours, ...theirs].map((run) => () => run(bytes)),
        );
        const interpreted = alone(["interpreted", title], { input: bytes });
        row(
          name,
          size(bytes),
          figure(ms),
          `**${ratio(others[0] / ms)}**`,
          ...[...others, interpreted, copy].map(figure),
        );
      }
    }
  },

  native: () => againstNative(large, values.peers),

  files: () => grammarFiles(values.match),

  values() {
    const [ours, ...peers] = Object.keys(TO_VALUES);
    const row = table("The library: JSON to JavaScript values, ms", [
      "Input",
      ours,
      "Against the fastest toolkit",
      ...peers,
    ]);
    for (const { name, bytes } of inputs.filter(({ grammar }) => grammar === "json")) {
      const text = bytes.toString();
      for (const read of Object.values(TO_VALUES))
        assert.deepEqual(JSON.parse(stringify(read(text))), JSON.parse(text), name);
      const [ms, ...others] = alternate(Object.values(TO_VALUES).map((read) => () => read(text)));
      row(name, figure(ms), `**${ratio(Math.min(...others.slice(0, -1)) / ms)}**`, ...others.map(figure));
    }
  },

  errors() {
    const row = table("An error at the end, ms", ["Input", "No error", "Error", "Cost"]);
    for (const { name, grammar, bytes } of large) {
      const [read, broken] = [totalparse(grammar), Buffer.concat([bytes, Buffer.from('\n"')])];
      assert.equal(read(broken).errors[0].code, "syntax");
      const [good, bad] = alternate([() => read(bytes), () => read(broken)]);
      row(name, figure(good), figure(bad), `**${ratio(bad / good)}**`);
    }
  },

  scale() {
    const row = table("Ten times the input", [
      "Input",
      "ms at 1×",
      "ms at 10×",
      "Time",
      "MB at 1×",
      "MB at 10×",
      "Memory",
    ]);
    for (const { name, grammar } of large.filter((input) => input.name in GENERATED)) {
      const [both, read] = [[1, 10].map((scale) => generate(name, scale).bytes), totalparse(grammar)];
      const ms = alternate(both.map((bytes) => () => read(bytes)));
      const mb = both.map((input) => alone(["memory", grammar], { input, env: FRESH_PAGES }));
      row(name, ...[ms, mb].flatMap(([one, ten]) => [figure(one), figure(ten), `**${figure(ten / one)}×**`]));
    }
  },

  hostile() {
    const row = table("Hostile input", ["Input", "totalparse", "Peers"]);
    for (const [input, parsers] of Object.entries(HOSTILE)) {
      const [ours, ...theirs] = Object.keys(parsers()).map((parser) => {
        const { outcome = `no answer in ${STALL_SECONDS} s`, ms } =
          alone(["hostile", input, parser], { seconds: STALL_SECONDS + 2 }) ?? {};
        return `${parser === "totalparse" ? "" : `${parser}: `}${outcome}${ms ? ` in ${figure(ms)} ms` : ""}`;
      });
      row(input, ours, theirs.join("; "));
    }
  },

  server: () => serverCpu(large, values.match),
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const part of values.only?.split(",") ?? Object.keys(PARTS)) await PARTS[part]();
