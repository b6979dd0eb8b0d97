// Declared tables against other ways to check and type a CSV, each from bytes to the bytes of its JSON.
// tableschema is optional: install it anywhere, and name that folder's node_modules in NODE_PATH.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FormatRegistry, Type } from "@sinclair/typebox";
import { TypeCompiler } from "@sinclair/typebox/compiler";
import { inferSchema, initParser } from "udsv";
import { resolveOptions } from "../dist/parsers/document/options.js";
import { defaultLimits, readDocument } from "../dist/parsers/document/read-document.js";
import { fromTableSchema } from "../dist/parsers/index.js";
import { alternate, figure, ratio, size, table } from "./speed/measure.ts";

const schema = JSON.parse(readFileSync(new URL("../examples/tables/orders.table.json", import.meta.url), "utf8"));
const columns: string[] = schema.fields.map(({ name }) => name);
/** Code that runs once for each table is optimized only after thousands of them. */
const WARM_UP_MS = 2000;
const STATES = ["open", "shipped", "returned"];
const CUSTOMERS = ["Zoë Martin", '"Lind, Bo"', "Ada Okafor", "Jun Watanabe", "Northwind Traders Ltd", "María Sánchez"];

/** Orders whose ids rise or are shuffled, which is the harder case for the primary key. */
function orders(count: number, shuffled: boolean): Buffer {
  let seed = 1;
  const below = (limit: number): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  const rows = Array.from({ length: count }, (_, row) => [
    1000 + (shuffled ? (row * 7_919) % count : row),
    CUSTOMERS[below(CUSTOMERS.length)],
    new Date(Date.UTC(2024, 0, 1 + below(700))).toISOString().slice(0, 10),
    (below(500_000) / 100).toFixed(2),
    below(3) > 0,
    below(10) > 0 ? String(below(100_000)).padStart(5, "0") : "",
    STATES[below(3)],
  ]);
  return Buffer.from(`${[columns, ...rows].join("\n")}\n`);
}

let spare = new Uint8Array();
/** Like the service, this reuses its output buffer. */
function allocate(bytes: number): Uint8Array {
  if (spare.length < bytes) spare = new Uint8Array(bytes);
  return spare;
}

const entry = fromTableSchema(schema);
const options = resolveOptions(entry, {});
const totalparse = (bytes: Buffer): Uint8Array | undefined =>
  readDocument(entry, bytes, options, { ...defaultLimits, allocate }).json;

FormatRegistry.Set("date", (text) => {
  const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/.exec(text) ?? [];
  return Number(day) <= 28 || Number(day) <= new Date(Number(year), Number(month), 0).getDate();
});
const orNull = (type) => Type.Union([type, Type.Null()]);
const order = TypeCompiler.Compile(
  Type.Object({
    id: Type.Integer(),
    customer: Type.String(),
    placed: Type.String({ format: "date" }),
    total: orNull(Type.Number({ minimum: 0 })),
    paid: orNull(Type.Boolean()),
    postcode: orNull(Type.String({ pattern: "^[0-9]{5}$" })),
    state: orNull(Type.Union(STATES.map((state) => Type.Literal(state)))),
  }),
);

/** udsv converts the cells in generated code, TypeBox checks the rows in generated code, and a Set holds the keys. */
function udsvWithTypeBox(bytes: Buffer): Uint8Array | undefined {
  const text = bytes.toString();
  const layout = inferSchema(text, { col: ",", encl: '"' }, 1);
  for (const [at, type] of ["n", "s", "s", "n", "b:true", "s", "s"].entries()) layout.cols[at].type = type;
  const rows = initParser(layout).typedObjs(text);
  const ids = new Set();
  for (const row of rows) if (!order.Check(row) || ids.size === ids.add(row.id).size) return undefined;
  return Buffer.from(JSON.stringify({ columns, rows }));
}

/** Its `Table` reads through streams. This gives it udsv's cells instead, which can only make it quicker. */
async function loadTableschema(): Promise<typeof totalparse | undefined> {
  const require = createRequire(import.meta.url);
  try {
    require.resolve("tableschema");
  } catch {
    return undefined;
  }
  // It reads version 1, which has `enum` and no `categories`.
  const fields = schema.fields.map(({ categories, ...field }) =>
    categories ? { ...field, constraints: { enum: categories } } : field,
  );
  const peer = await require("tableschema").Schema.load({ ...schema, fields });
  const dayOf = (date: Date): string =>
    new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 10);
  return (bytes) => {
    const text = bytes.toString();
    const ids = new Set();
    try {
      const rows = initParser(inferSchema(text, { col: ",", encl: '"' }, 1))
        .stringArrs(text)
        .map((cells) => {
          const [id, customer, placed, total, paid, postcode, state] = peer.castRow(cells);
          assert(ids.size < ids.add(id).size);
          return { id, customer, placed: dayOf(placed), total, paid, postcode, state };
        });
      return Buffer.from(JSON.stringify({ columns, rows }));
    } catch {
      return undefined;
    }
  };
}

const tableschema = await loadTableschema();
const peers = { "udsv + TypeBox": udsvWithTypeBox, ...(tableschema && { tableschema }) };
if (!tableschema) console.log("tableschema is not installed, and is left out.");

const jsonOf = (bytes?: Uint8Array): unknown => bytes && JSON.parse(Buffer.from(bytes).toString());
const MISTAKES = [
  "1000,A,2024-01-31,1,true,,",
  "1,A,2023-02-29,1,true,,",
  "1,A,2024-01-31,-1,true,,",
  "1,A,2024-01-31,1,true,123,",
  "1,A,2024-01-31,1,true,,lost",
];
for (const [name, read] of Object.entries({ totalparse, ...peers })) {
  const good = orders(500, true);
  assert.deepEqual(jsonOf(read(good)), jsonOf(totalparse(good)), name);
  for (const row of MISTAKES)
    assert.equal(read(Buffer.concat([good, Buffer.from(row)])), undefined, `${name} must refuse ${row}`);
}

const row = table("Declared tables, in MB/s", [
  "Orders",
  "Size",
  "totalparse",
  ...Object.keys(peers),
  "Against the faster",
]);
for (const [count, shuffled] of [
  [20, false],
  [200, false],
  [2_000, false],
  [100_000, false],
  [100_000, true],
] as const) {
  const bytes = orders(count, shuffled);
  const [ours, ...theirs] = alternate(
    [totalparse, ...Object.values(peers)].map((read) => () => read(bytes)),
    WARM_UP_MS,
  );
  const speeds = [ours, ...theirs].map((ms) => figure(bytes.length / ms / 1000));
  row(
    `${count.toLocaleString("en")}, ids ${shuffled ? "shuffled" : "rising"}`,
    size(bytes),
    ...speeds,
    ratio(Math.min(...theirs) / ours),
  );
}
