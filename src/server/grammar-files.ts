import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Entry } from "../parsers/document/entry.ts";
import { grammarFileEntry } from "../parsers/notations/peggy/index.ts";
import { builtIn } from "../parsers/registry.ts";
import { report } from "./report.ts";
import { SettingError } from "./settings.ts";

/** Read once, and handed to each worker as bytes, so that all threads serve the same version of it. */
export interface GrammarFile {
  path: string;
  source: Uint8Array;
}

/** The folder's `.peggy` files. Hidden ones are left out: editors and archivers leave them behind. */
export function readGrammarFiles(folder: string): GrammarFile[] {
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith(".peggy") && !name.startsWith("."))
      .sort()
      .map((name) => join(folder, name))
      .map((path) => ({ path, source: readFileSync(path) }));
  } catch (error) {
    throw new SettingError(`GRAMMAR_DIR cannot be read: ${(error as Error).message}`);
  }
}

/** The files' entries. If any cannot be served, throws one error that reports all that is wrong. */
export function grammarEntries(files: readonly GrammarFile[]): Entry[] {
  const entries: Entry[] = [];
  const reports: string[] = [];
  for (const { path, source } of files) {
    const name = basename(path, ".peggy");
    const message = objectionTo(name);
    if (message) reports.push(report(path, { line: 1, column: 1, message }));
    const read = grammarFileEntry(name, source);
    if (read.ok) entries.push(read.entry);
    else reports.push(...read.errors.map((error) => report(path, error)));
  }
  if (reports.length > 0) throw new SettingError(reports.join("\n"));
  return entries;
}

function objectionTo(name: string): string | undefined {
  if (builtIn.some((entry) => entry.name === name)) return `"${name}" is a built-in grammar; rename the file`;
  if (/^[\w.-]+$/.test(name)) return undefined;
  return 'the name becomes part of a URL, so it may hold only A-Z, a-z, 0-9, ".", "_" and "-"; rename the file';
}
