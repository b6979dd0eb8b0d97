// Grammar files as people write them, against the parsers that Peggy generates from the same files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import peggy from "peggy";
import { grammarFileEntry } from "../../dist/parsers/notations/peggy/index.js";
import { throughJson, totalparse } from "./contenders.ts";
import type { Input } from "./inputs.ts";
import { alternate, figure, ratio, size, table } from "./measure.ts";

export const FOLDER = fileURLToPath(new URL("grammars", import.meta.url));

const hex = (id: number): string => (id * 2_654_435_761).toString(16).toUpperCase().padStart(24, "A");

/** What begins a document, its piece with a given number, and what ends it. */
const DOCUMENTS: Record<string, [string, (id: number) => string, string]> = {
  project: [
    "{\n\tobjects = {\n",
    (id) =>
      `\t\t${hex(id)} /* View${id}.swift */ = {\n\t\t\tisa = PBXGroup;\n\t\t\tchildren = (\n\t\t\t\t${hex(id + 1)} /* Model */,\n\t\t\t);\n\t\t\tsourceTree = "<group>";\n\t\t};\n`,
    "\t};\n}",
  ],
  rules: [
    "",
    (id) =>
      `\n# Rule ${id}\nwhen order.total >= ${id % 500}.5 and customer.country in ['NO', 'SE', 'Côte d''Ivoire']\n  and open(shop.id) then discount(percent(${id % 30}), 'autumn');`,
    "",
  ],
  select: [
    "",
    (id) =>
      `\nSELECT name, price * (1 + rate) FROM items WHERE (stock > ${id % 90} OR kind = 'gift') AND price < ${id};`,
    "",
  ],
};

export const NAMES = Object.keys(DOCUMENTS);

const sourceOf = (name: string): Buffer => readFileSync(`${FOLDER}/${name}.peggy`);
export const withPeggy = (name: string) => peggy.generate(String(sourceOf(name)));

function documentOf(grammar: string, bytes: number): Input {
  const [begin, piece, end] = DOCUMENTS[grammar];
  const pieces = Array.from({ length: bytes / piece(1000).length }, (_, id) => piece(id));
  return { name: `${grammar}.peggy`, grammar, bytes: Buffer.from(begin + pieces.join("") + end) };
}

export const documentsFor = (match: string): Input[] =>
  NAMES.map((name) => documentOf(name, 5e5)).filter(({ name }) => name.includes(match));

export function grammarFiles(match: string): void {
  const head = [
    "Grammar",
    "Size",
    "totalparse",
    "Peggy",
    "Against it",
    "An error at the end",
    "25 MB",
    "An error at its end",
  ];
  const row = table("Grammar files: bytes to JSON bytes, ms", head);
  for (const { name, grammar, bytes } of documentsFor(match)) {
    const ours = totalparse(grammarFileEntry(grammar, sourceOf(grammar)).entry);
    const theirs = throughJson("Peggy", withPeggy(grammar).parse);
    assert.equal(String(Buffer.from(ours(bytes).json)), String(theirs(bytes)), `outputs differ on ${name}`);
    const broken = (whole: Buffer) => () => assert.equal(ours(whole.subarray(0, -1)).errors[0].code, "syntax");
    const [ms, peer, error] = alternate([() => ours(bytes), () => theirs(bytes), broken(bytes)]);
    const large = documentOf(grammar, 25e6).bytes;
    const once = [() => assert.ok(ours(large).json), broken(large)].map((work) => {
      const began = performance.now();
      work();
      return performance.now() - began;
    });
    row(name, size(bytes), figure(ms), figure(peer), `**${ratio(peer / ms)}**`, ...[error, ...once].map(figure));
  }
}
