import { checkLimits, type Diagnostic, decode, locate, toText } from "../core/index.ts";
import type { Options } from "./document/entry.ts";
import { resolveOptions } from "./document/options.ts";
import { defaultLimits, readDocument, type Warning } from "./document/read-document.ts";
import { entryOf, type Grammar } from "./entry-of.ts";
import type { Reject } from "./records/ledger.ts";

export type DocumentResult =
  | {
      ok: true;
      json: string;
      /** The bad records, with `errors: "skip"`. */
      rejects?: Reject[];
      warnings: Warning[];
      options: Options;
    }
  | { ok: false; errors: Diagnostic[] };

/**
 * What `POST /parse/:grammar` does, without a server: decoding, options, detection, warnings and hints.
 * The value comes as JSON text, which keeps every digit and the order of keys. A bad option throws.
 *
 * @example parseDocument("csv", await readFile("upload.csv"), { rows: "objects" })
 */
export function parseDocument(
  grammar: Grammar,
  input: string | Uint8Array,
  options: Partial<Options> = {},
  limits: { maxDepth?: number; maxReplyBytes?: number } = {},
): DocumentResult {
  const entry = entryOf(grammar);
  checkLimits(limits, ["maxDepth", "maxReplyBytes"]);
  const { maxDepth = defaultLimits.maxDepth, maxReplyBytes: maxOutputBytes = defaultLimits.maxOutputBytes } = limits;
  const given = resolveOptions(entry, options);

  const { text, fault } = input instanceof Uint8Array ? { text: input, fault: undefined } : toText(input);
  if (fault) return { ok: false, errors: locate(text, [fault]) };
  // A string has been decoded already.
  if (typeof input === "string") given.encoding = "utf-8";

  const outcome = readDocument(entry, text, given, { maxDepth, maxOutputBytes });
  switch (outcome.kind) {
    case "accepted": {
      const rejects = outcome.rejects && { rejects: JSON.parse(decode(outcome.rejects)) };
      return { ok: true, json: decode(outcome.json), ...rejects, warnings: outcome.warnings, options: outcome.options };
    }
    case "rejected":
      return { ok: false, errors: outcome.errors };
    case "too_large":
      return {
        ok: false,
        errors: locate(new Uint8Array(), [{ code: "too_large", message: outcome.detail, offset: 0 }]),
      };
  }
}
