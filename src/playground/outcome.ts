// One shape for the replies of /parse and /check, and for their problems.
import type { About, Finding, Meta, Reject } from "./api.ts";
import { membersOf, parsed, partsOf } from "./json-parts.ts";

/** More of a value than is ever shown. */
const START_BYTES = 400_000;
const MAX_REJECTS = 200;

export interface Findings {
  errors: Finding[];
  warnings: Finding[];
}

export interface Outcome extends Findings {
  value?: { whole: Blob; start: string };
  rejects?: { whole: Blob; first: Reject[] };
  meta?: Meta;
  /** For a grammar written in the page: what is known of it, and what was found in its source. */
  about?: About;
  source?: Findings;
}

/** The members of a reply that are small enough to parse. */
interface Fields extends About, Partial<Findings> {
  code?: string;
  detail?: string;
  meta?: Meta;
}

export const failure = (message: string, code = "failed"): Outcome => ({ errors: [{ code, message }], warnings: [] });

export async function outcomeOf(reply: Blob): Promise<Outcome> {
  const { value, rejects, result, ...small } = await membersOf(reply);
  const fields: Fields = Object.fromEntries(
    await Promise.all(Object.entries(small).map(async ([name, json]) => [name, json && (await parsed(json))])),
  );
  const { code, detail, meta, errors = [], warnings = [] } = fields;
  const nothing = { errors: [], warnings: [] };

  if (code === "invalid_grammar") return { ...nothing, source: { errors, warnings } };
  if (detail !== undefined && errors.length === 0) return failure(detail, code);
  // Only /check answers with neither a value nor errors.
  if (!value && errors.length === 0)
    return { ...(result ? await outcomeOf(result) : nothing), about: fields, source: { errors, warnings } };
  return {
    errors,
    warnings,
    meta,
    value: value && { whole: value, start: await value.slice(0, START_BYTES).text() },
    rejects: rejects && {
      whole: rejects,
      first: await Promise.all((await partsOf(rejects, MAX_REJECTS)).map(parsed<Reject>)),
    },
  };
}
