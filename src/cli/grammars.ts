import { basename } from "node:path";
import type { Entry } from "../parsers/document/entry.ts";
import { quote } from "../parsers/document/options.ts";
import { builtIn } from "../parsers/registry.ts";
import type { GrammarFile } from "../server/grammar-files.ts";
import { report } from "../server/report.ts";
import { UsageError } from "./exit.ts";
import { nameOf, readWhole } from "./input.ts";
import { tell } from "./output.ts";

const SUFFIX = /\.(peggy|pegjs|table\.json)$/;

export interface GrammarFlags {
  trustCode?: boolean;
  start?: string;
}

/** An entry, and the file that a thread would load it from. */
export interface Grammar {
  entry: Entry;
  file?: GrammarFile;
}

/** A built-in grammar by its name, or a file's by its path. If that is unsound, prints its errors and gives nothing. */
export async function findGrammar(name: string, flags: GrammarFlags): Promise<Grammar | undefined> {
  if (SUFFIX.test(name)) return loadGrammar(name, flags);
  const entry = builtIn.find((one) => one.name === name);
  if (!entry) {
    const names = builtIn.map((one) => one.name).join(", ");
    const files = "a .peggy, .pegjs or .table.json file";
    throw new UsageError(`error: unknown grammar ${quote(name)}; name ${files}, or one of ${names}`);
  }
  refuseStart(name, flags);
  return { entry };
}

export async function loadGrammar(path: string, flags: GrammarFlags): Promise<Grammar | undefined> {
  // Slow to load, and the built-in grammars do without it.
  const { loadFile } = await import("../server/grammar-files.ts");
  const notation = path.endsWith(".json") ? "table" : "peggy";
  if (notation === "table") refuseStart(nameOf(path), flags);
  const file: GrammarFile = {
    name: basename(path).replace(SUFFIX, ""),
    path,
    notation,
    source: await readWhole(path),
    options: { trustCode: flags.trustCode, start: flags.start },
  };
  const loaded = loadFile(file);
  if (loaded.ok) return { entry: loaded.entry, file };
  await tell(loaded.errors.map((error) => report(nameOf(path), error)));
  return undefined;
}

function refuseStart(name: string, { start }: GrammarFlags): void {
  if (start !== undefined) throw new UsageError(`error: --start names a rule of a grammar file, and ${name} has none`);
}
