import type { Entry } from "../../parsers/document/entry.ts";
import { resolveOptions } from "../../parsers/document/options.ts";
import { defaultLimits, readDocument } from "../../parsers/document/read-document.ts";

/** Inputs by their grammars' names. Finding a grammar file's takes a search, so only the main thread does that. */
export type Examples = Record<string, string>;

/** Trusted code runs for requests alone. */
export const examplesOf = (entries: Iterable<Entry>): Examples =>
  Object.fromEntries([...entries].filter(({ trusted }) => !trusted).map(({ name, example }) => [name, example]));

/** A grammar is compiled when a thread first uses it. This does that before a request has to wait for it. */
export function warmUp(entries: ReadonlyMap<string, Entry>, examples: Examples): void {
  for (const [name, example] of Object.entries(examples)) {
    const entry = entries.get(name) as Entry;
    readDocument(entry, Buffer.from(example), resolveOptions(entry, {}), defaultLimits);
  }
}
