import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../core/index.ts";
import type { Entry } from "../parsers/document/entry.ts";
import { grammarFileEntry } from "../parsers/notations/peggy/index.ts";
import { tableEntry } from "../parsers/notations/table/index.ts";
import { builtIn } from "../parsers/registry.ts";
import { report, reportWarning } from "./report.ts";
import { SettingError } from "./settings.ts";

export interface LoadOptions {
  trustCode?: boolean;
  start?: string;
  interpreted?: boolean;
}

type Loaded = { ok: true; entry: Entry } | { ok: false; errors: Diagnostic[] };
type Load = (name: string, source: Uint8Array, options: LoadOptions) => Loaded;

export type Notation = "peggy" | "table";

/** The kinds of file that a grammar can be loaded from. */
export const NOTATIONS: Record<Notation, { suffix: string; load: Load }> = {
  peggy: { suffix: ".peggy", load: grammarFileEntry },
  table: { suffix: ".table.json", load: tableEntry },
};

/** Read once, and handed to each worker as bytes, so that all threads serve the same version of it. */
export interface GrammarFile {
  name: string;
  path: string;
  notation: Notation;
  source: Uint8Array;
  options: LoadOptions;
}

export const loadFile = ({ name, notation, source, options }: GrammarFile): Loaded =>
  NOTATIONS[notation].load(name, source, options);

/** The files' entries. If any is unsound, throws one error that reports all that is wrong, after the `objections`. */
export function grammarEntries(files: readonly GrammarFile[], objections: readonly string[] = []): Entry[] {
  const entries: Entry[] = [];
  const reports = [...objections];
  for (const file of files) {
    const loaded = loadFile(file);
    if (loaded.ok) entries.push(loaded.entry);
    else reports.push(...loaded.errors.map((error) => report(file.path, error)));
  }
  if (reports.length > 0) throw new SettingError(reports.join("\n"));
  return entries;
}

export interface GrammarFolder {
  files: GrammarFile[];
  entries: Entry[];
  /** What does not stop start-up, and is surely a mistake. */
  warnings: string[];
}

/** Loads `GRAMMAR_DIR`. Hidden files are left out: editors and archivers leave them behind. */
export function loadFolder(folder: string, options: LoadOptions): GrammarFolder {
  const names = readable(() => readdirSync(folder).sort()).filter((name) => !name.startsWith("."));
  const files = names.flatMap((name): GrammarFile[] => {
    const notation = (Object.keys(NOTATIONS) as Notation[]).find((one) => name.endsWith(NOTATIONS[one].suffix));
    if (notation === undefined) return [];
    const path = join(folder, name);
    const source = readable(() => readFileSync(path));
    return [{ name: name.slice(0, -NOTATIONS[notation].suffix.length), path, notation, source, options }];
  });
  const objections = files.flatMap((file) => {
    const message = objectionTo(file, files);
    return message ? [report(file.path, { line: 1, column: 1, message })] : [];
  });
  const entries = grammarEntries(files, objections);

  const warnings = entries.flatMap(({ warnings = [] }, at) =>
    warnings.map((one) => reportWarning(files[at].path, one)),
  );
  for (const name of names.filter((one) => one.endsWith(".pegjs"))) {
    const twin = name.replace(/pegjs$/, "peggy");
    const message = `it is not served; rename it to ${twin}`;
    if (!names.includes(twin)) warnings.push(reportWarning(join(folder, name), { message }));
  }
  if (files.length === 0) warnings.push("GRAMMAR_DIR has no file named <name>.peggy or <name>.table.json");
  return { files, entries, warnings };
}

function readable<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new SettingError(`GRAMMAR_DIR cannot be read: ${(error as Error).message}`);
  }
}

function objectionTo({ name, path }: GrammarFile, files: readonly GrammarFile[]): string | undefined {
  if (builtIn.some((entry) => entry.name === name)) return `"${name}" is a built-in grammar; rename the file`;
  const first = files.find((file) => file.name === name)?.path;
  if (first !== path) return `${first} is served as "${name}" already; rename one of the files`;
  if (/^[\w.-]+$/.test(name)) return undefined;
  return 'the name becomes part of a URL, so it may hold only A-Z, a-z, 0-9, ".", "_" and "-"; rename the file';
}
