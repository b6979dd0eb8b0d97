// node --import tsx bench/pollock.ts <folder>
// Scores csv with errors=skip on Pollock (https://github.com/HPI-Information-Systems/Pollock). The folder is its
// `polluted_files`, with csv/, clean/ and parameters/. DuckDB is scored too if @duckdb/node-api resolves from there.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import type { Options } from "../src/parsers/document/entry.ts";
import { parseDocument } from "../src/parsers/index.ts";

type Table = string[][];

/** What Pollock tells the systems that it tests about each file. */
interface Parameters {
  delimiter: string;
  quotechar: string;
  escapechar: string | null;
  header_lines: number;
  preamble_lines: number;
  column_names: string[];
  n_columns: number;
}

/** The table with its header first, and whether the system said that anything was amiss. `undefined` is a refusal. */
type Loader = (path: string, told: Parameters) => Promise<{ table: Table; spoke: boolean } | undefined>;

if (process.argv.length !== 3) throw new RangeError("give Pollock's polluted_files folder");
const folder = resolve(process.argv[2]);

function totalparse(path: string, options: Options): ReturnType<Loader> {
  const result = parseDocument("csv", readFileSync(path), { ...options, errors: "skip" });
  if (!result.ok) return Promise.resolve(undefined);
  const { columns, rows } = JSON.parse(result.json);
  return Promise.resolve({
    table: result.options.header ? [columns, ...rows] : rows,
    spoke: result.warnings.length > 0,
  });
}

const DELIMITERS: Record<string, string> = { ",": "comma", ";": "semicolon", "\t": "tab", " ": "space" };

/** There is no option for the names of the columns, so those still come from the file. */
const optionsFor = (told: Parameters): Options => ({
  delimiter: DELIMITERS[told.delimiter[0]] ?? "auto",
  quote: told.quotechar === "'" ? "single" : "double",
  escape: told.escapechar === "\\" ? "backslash" : "double",
  header: told.header_lines > 0,
  skip: told.preamble_lines + Math.max(told.header_lines - 1, 0),
});

const loaders: Record<string, Loader> = {
  "totalparse, told": (path, told) => totalparse(path, optionsFor(told)),
  "totalparse, detecting": (path) => totalparse(path, {}),
  ...(await duckdb()),
};

/** With the settings of DuckDB's own two entries in Pollock. */
async function duckdb(): Promise<Record<string, Loader>> {
  const require = createRequire(join(folder, "peers.js"));
  try {
    require.resolve("@duckdb/node-api");
  } catch {
    return {};
  }
  const connection = await (await require("@duckdb/node-api").DuckDBInstance.create()).connect();
  const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  const load = async (path: string, settings: string[]): ReturnType<Loader> => {
    const all = [literal(path), "strict_mode=false", "ignore_errors=true", "null_padding=true", ...settings];
    const result = await connection.runAndReadAll(`from read_csv(${all})`).catch(() => undefined);
    const rows = result?.getRows().map((row: unknown[]) => row.map((cell) => String(cell ?? "")));
    return result && { table: [result.columnNames(), ...rows], spoke: false };
  };
  const namesIn = ({ column_names, n_columns }: Parameters): string[] =>
    column_names.length > 0 ? column_names : Array.from({ length: n_columns || 1 }, (_, i) => `col_${i}`);
  return {
    "DuckDB, told": (path, told) =>
      load(path, [
        "auto_detect=false, header=false",
        `delim=${literal(told.delimiter || ",")}`,
        `quote=${literal(told.quotechar || '"')}`,
        `escape=${literal(told.escapechar || '"')}`,
        `skip=${told.preamble_lines + told.header_lines}`,
        `columns={${namesIn(told).map((name) => `${literal(name)}: 'VARCHAR'`)}}`,
      ]),
    // Cells are compared as text here, so types are left out, which would respell them.
    "DuckDB, detecting": (path) => load(path, ["all_varchar=true"]),
  };
}

/** How many of the items are in both lists, repeats counted. */
function shared(wanted: string[], loaded: string[]): number {
  const left = new Map<string, number>();
  for (const item of wanted) left.set(item, (left.get(item) ?? 0) + 1);
  return loaded.filter((item) => left.get(item) && left.set(item, (left.get(item) as number) - 1)).length;
}

/** Precision, recall and F1, added up. */
function measures(wanted: string[], loaded: string[]): number {
  if (wanted.length === 0) return 3;
  const both = shared(wanted, loaded);
  return both && both / wanted.length + both / loaded.length + (2 * both) / (wanted.length + loaded.length);
}

/** Pollock's simple score, of 10. Pollock forgives a respelled number or date in a record; this does not. */
function score(clean: Table, loaded: Table): number {
  const parts = [
    (table: Table) => table[0] ?? [],
    (table: Table) => table.slice(1).map((row) => row.join("")),
    (table: Table) => table.flat(),
  ];
  return parts.reduce((sum, part) => sum + measures(part(clean), part(loaded)), 1);
}

/** `row_less_sep_row0_col3.csv` is of the kind `row_less_sep, header`. */
function kindOf(file: string): string {
  const [, kind, row] = file.match(/^(row_\D+?)(?:_row|_)?(\d+)/) ?? [];
  return kind ? `${kind}${row === "0" ? ", header" : ""}` : file.replace(/\.csv$/, "");
}

const spelled = (table: Table): string[] => table.map((row) => JSON.stringify(row));

const files = readdirSync(join(folder, "csv")).sort();
const sizes: Record<string, number> = {};
for (const kind of files.map(kindOf)) sizes[kind] = (sizes[kind] ?? 0) + 1;
const byKind: Record<string, Record<string, number>> = {};
const totals: Record<string, Record<string, number>> = {};

for (const file of files) {
  const clean: Table = parse(readFileSync(join(folder, "clean", file)), { relax_column_count: true });
  const told = JSON.parse(readFileSync(join(folder, "parameters", `${file}_parameters.json`), "utf8"));
  const kind = kindOf(file);
  byKind[kind] ??= { files: sizes[kind] };
  for (const [name, load] of Object.entries(loaders)) {
    const loaded = await load(join(folder, "csv", file), told);
    const points = loaded ? score(clean, loaded.table) : 0;
    byKind[kind][name] = (byKind[kind][name] ?? 0) + points / sizes[kind];

    const both = loaded ? shared(spelled(clean), spelled(loaded.table)) : 0;
    totals[name] ??= { score: 0, refused: 0, "with a wrong row": 0, "wrong or short, in silence": 0 };
    const total = totals[name];
    total.score += points / files.length;
    if (!loaded) total.refused++;
    else if (both < loaded.table.length) total["with a wrong row"]++;
    if (loaded && !loaded.spoke && both < Math.max(clean.length, loaded.table.length))
      total["wrong or short, in silence"]++;
  }
}

for (const table of [byKind, totals])
  console.table(
    JSON.parse(JSON.stringify(table, (_, value) => (typeof value === "number" ? +value.toFixed(3) : value))),
  );
