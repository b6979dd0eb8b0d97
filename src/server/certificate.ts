import { type Certificate, verify } from "../core/index.ts";
import type { Entry } from "../parsers/document/entry.ts";

/** An entry's certificate as users see it: with a mark where it does not cover the grammar's own code. */
export function certificateOf(entry: Entry & { certificate?: Certificate }): Certificate & { code?: "trusted" } {
  const certificate = entry.certificate ?? verify(entry.variants[0]);
  return entry.trusted ? { ...certificate, code: "trusted" } : certificate;
}
