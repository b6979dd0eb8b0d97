import { type Certificate, GrammarError, valueSchemaOf, verify, weakest } from "../core/index.ts";
import type { Entry } from "./document/entry.ts";
import { arithmeticEntry } from "./formats/arithmetic/index.ts";
import { csvEntry } from "./formats/csv/index.ts";
import { impEntry } from "./formats/imp/index.ts";
import { jsonEntry } from "./formats/json/index.ts";
import { lambdaEntry } from "./formats/lambda/index.ts";
import { sexpEntry } from "./formats/sexp/index.ts";

export const builtIn: readonly Entry[] = [jsonEntry, csvEntry, sexpEntry, arithmeticEntry, lambdaEntry, impEntry];

export type Registry = ReadonlyMap<string, Entry & { readonly certificate: Certificate }>;

/** The built-in grammars and the `extra` ones, by name. Throws unless every variant of each is certified linear. */
export function createRegistry(extra: readonly Entry[] = []): Registry {
  const registry = new Map<string, Entry & { certificate: Certificate }>();
  for (const entry of [...builtIn, ...extra]) {
    if (registry.has(entry.name)) throw new Error(`there are two grammars named ${entry.name}`);
    const certificate = weakest(entry.variants.map((variant) => verify(variant)));
    if (certificate.time !== "linear")
      throw new GrammarError("too_costly", `${entry.name} is not certified to take linear time`);
    // Not spread, which would run its getters.
    const registered = Object.create(entry, {
      certificate: { value: certificate },
      valueSchema: { get: () => entry.valueSchema ?? valueSchemaOf(...entry.variants) },
    });
    registry.set(entry.name, registered);
  }
  return registry;
}
