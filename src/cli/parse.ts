import type { Entry, Options } from "../parsers/document/entry.ts";
import { OptionError, quote, resolveOptions } from "../parsers/document/options.ts";
import { defaultLimits, readDocument } from "../parsers/document/read-document.ts";
import { builtIn } from "../parsers/registry.ts";
import { report } from "../server/report.ts";
import { EXIT, UsageError } from "./exit.ts";
import { loadGrammarFile, nameOf, print, readBytes } from "./files.ts";

/** `totalparse parse`. Gives the exit status. */
export async function parse(grammar: string, file = "-", assignments: string[] = []): Promise<number> {
  const entry = grammar.endsWith(".peggy") ? await loadGrammarFile(grammar) : builtInNamed(grammar);
  // Status 1 would say that the document is at fault.
  if (entry === undefined) return EXIT.wrongUse;
  const options = readOptions(entry, assignments);
  const outcome = readDocument(entry, await readBytes(file), options, defaultLimits);
  const name = nameOf(file);

  if (outcome.kind === "accepted") {
    for (const warning of outcome.warnings) {
      console.error(report(name, { ...warning, message: `warning: ${warning.message}` }));
    }
    print(outcome.json);
    if (outcome.json.at(-1) !== 0x0a) print("\n");
    return EXIT.accepted;
  }
  const errors = outcome.kind === "rejected" ? outcome.errors : [{ message: outcome.detail }];
  for (const error of errors) console.error(report(name, error));
  return EXIT.rejected;
}

function builtInNamed(name: string): Entry {
  const entry = builtIn.find((one) => one.name === name);
  if (entry) return entry;
  const names = builtIn.map((one) => one.name).join(", ");
  throw new UsageError(`error: unknown grammar ${quote(name)}; name a .peggy file or one of ${names}`);
}

function readOptions(entry: Entry, assignments: string[]): Options {
  const given: Record<string, unknown> = Object.create(null);
  for (const assignment of assignments) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new UsageError(`error: -o takes name=value, not ${quote(assignment)}`);
    given[name] = name in given ? [given[name], value] : value;
  }
  try {
    return resolveOptions(entry, given);
  } catch (error) {
    throw error instanceof OptionError ? new UsageError(`error: ${error.message}`) : error;
  }
}
