import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { KindGuard, type TSchema } from "@sinclair/typebox";
import iconv from "iconv-lite";
import { sample } from "../../src/core/index.ts";
import type { Entry } from "../../src/parsers/document/entry.ts";
import { optionsSchema, resolveOptions } from "../../src/parsers/document/options.ts";
import { type DocumentContext, defaultLimits } from "../../src/parsers/document/read-document.ts";
import { fromTableSchema } from "../../src/parsers/notations/table/index.ts";
import { hasRecords } from "../../src/parsers/records/formats.ts";
import { builtIn } from "../../src/parsers/registry.ts";

export interface Case {
  entry: Entry;
  bytes: Buffer;
  /** As they would come in a query string. */
  options: Record<string, string>;
  context: DocumentContext;
  /** The size of the windows, and of a stream's chunks, in which records are read a second time. */
  cutBytes: number;
}

const example = (name: string): string =>
  readFileSync(new URL(`../../examples/tables/${name}`, import.meta.url), "utf8");

export const entries: readonly Entry[] = [...builtIn, fromTableSchema(example("orders.table.json"))];

/** Those with the most options get the most cases. */
const WEIGHTS: Record<string, number> = { csv: 5, table: 2, sexp: 2, json: 2 };
const WEIGHTED = entries.flatMap((entry) => Array<Entry>(WEIGHTS[entry.name] ?? 1).fill(entry));

/** A whole number from 0 up to the bound. */
type Random = (bound: number) => number;

function seeded(seed: string): Random {
  let state = createHash("md5").update(seed).digest().readInt32LE() || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

const pick = <T>(random: Random, items: readonly T[]): T => items[random(items.length)];

/** Texts that reach detection, warnings and hints, which a grammar's own samples seldom do. */
const REALISTIC: Record<string, string[]> = {
  csv: [
    'Report,,\n# note\n\nid, name, id\r\n1, "Zoë ""Z""", 0042\n2, Иван, 1e5\n,,\n',
    'sep=;\na;;a\n1,5;"x\ny";\n-0;東京;"\\""\n',
    "a\tb\n1\t2\n\n3\n4\t5\t6",
    'id,name\n1,oak\n2\n3,"elm\n4,"ash, grey"\n5,fir,x\n6,"yew"s"\n7,"two\nlines"\n',
    "id name\n# note\n1 'oak ''red'''\n2 \n3 ''\nid name\nTotal 6\n",
    'a^b\r1^""\r#\r^9" nail\r',
  ],
  table: ["orders.csv", "orders-from-a-spreadsheet.csv", "orders-with-mistakes.csv"].map(example),
  json: [
    '{"a":[1.50,-0,1e999,"\\ud83d\\u00e9"],"\\u0061":{"__proto__":null}}',
    '// c\n{"é":[1,/* d */2,],}',
    '{"a":1}\r\n\n[2]\n',
    '\x1e{"a":\n1}\n\x1e2 "b"[3]{,}\nnull',
  ],
  sexp: [
    '(module (; a (; b ;) ;) (data "\\00é")) ;; c',
    '(set-logic QF_BV) (echo "a""b" |x y|)',
    "'(a `(,b ,@c) #\\( #;(d) #| e |# [f . 1e3])",
    '(a\n "\\| b "c"\\\n "\\> \\d\n "\\|\n"e\\\n f")',
    "(list ?\\( ?) ?; ?\\C-[ ? ?\\N{A B} a\\ b #'f)",
  ],
  arithmetic: ["-5^2 + (1.5e3 × .5) ÷ 3 − 2^-1", "2^0.5 / (1 - 1) * 1e6144"],
};

const FRAGMENTS = [
  ..."\"'\\,;|\t\n\r ()[]{}?#:.-+*/^=0é😀\0\x1b\xa0\u2028\ufeff\ufffd“",
  ...'\r\n "" // /* */ #| |# #; (; ;) sep= 1e999 9e-9999 \\u \\ud800 __proto__ NaN ``` %PDF-1'.split(" "),
];

const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "windows-1252", "windows-1251", "shift_jis", "gb18030"];

const SEEDS = new Map(
  entries.map((entry) => [
    entry,
    [
      [entry.example, ...(REALISTIC[entry.name] ?? [])],
      entry.variants.slice(0, 12).flatMap((variant, seed) => sample(variant, { seed })),
    ],
  ]),
);

const seedText = (random: Random, entry: Entry): string => pick(random, pick(random, SEEDS.get(entry) ?? []));

/** Replaces a short stretch with nothing, a fragment, another text, or many copies of itself. */
function mutate(random: Random, text: string, entry: Entry): string {
  const start = random(text.length + 1);
  const end = start + pick(random, [0, 0, 1, 1, random(12), random(text.length)]);
  const replacement = pick(random, [
    () => "",
    () => pick(random, FRAGMENTS),
    () => pick(random, FRAGMENTS),
    () => seedText(random, entry),
    () =>
      text
        .slice(start, Math.min(end, start + 40))
        .repeat(random(entry.read ? 40 : 200) === 0 ? random(12_000) : random(6)),
  ])();
  return text.slice(0, start) + replacement + text.slice(end);
}

function damage(random: Random, bytes: Buffer): Buffer {
  const at = random(bytes.length + 1);
  const noise = Array.from({ length: random(3) }, () => random(256));
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(noise), bytes.subarray(at + random(3))]);
}

function valueFor(random: Random, schema: TSchema): unknown {
  if (KindGuard.IsUnion(schema)) return valueFor(random, pick(random, schema.anyOf));
  if (KindGuard.IsLiteral(schema)) return schema.const;
  if (KindGuard.IsBoolean(schema)) return random(2) === 0;
  if (KindGuard.IsString(schema)) return pick(random, [..."^##:'\"\\,-"]);
  return random(20) === 0 ? schema.maximum : (schema.minimum ?? 0) + random(4);
}

/** The same case for the same seed and number, whatever came before it. */
export function caseNumber(seed: number, n: number): Case {
  const random = seeded(`${seed} ${n}`);
  const entry = pick(random, WEIGHTED);
  const options: Case["options"] = {};
  for (const [name, schema] of Object.entries(optionsSchema(entry).properties)) {
    if (name !== "encoding" && random(name === "errors" ? 1 : entry.read ? 2 : 5) === 0)
      options[name] = String(valueFor(random, schema));
  }
  if (options.errors === "skip" && !hasRecords(entry, { ...resolveOptions(entry, {}), ...options }))
    options.each = "line";

  let text = seedText(random, entry);
  for (let left = random(4); left > 0; left--) text = mutate(random, text, entry);
  let bytes: Buffer = Buffer.from(text);
  if (random(5) === 0) {
    const encoding = pick(random, ENCODINGS);
    bytes = iconv.encode(text, encoding, { addBOM: random(2) === 0 });
    if (random(2) === 0) bytes = damage(random, bytes);
    if (random(4) > 0) options.encoding = pick(random, [encoding, "guess", pick(random, ENCODINGS)]);
  }

  const context = {
    maxDepth: random(10) === 0 ? 1 + random(4) : defaultLimits.maxDepth,
    maxOutputBytes: random(20) === 0 ? 1 + random(200) : 2 ** 24,
    formEncoded: random(10) === 0,
    // Like a server's reused buffers. A byte that is sent without being written makes the JSON invalid.
    allocate: (length: number) => Buffer.alloc(length, 0xff),
  };
  return { entry, bytes, options, context, cutBytes: 1 + random(pick(random, [3, 40, 400])) + (bytes.length >> 8) };
}
