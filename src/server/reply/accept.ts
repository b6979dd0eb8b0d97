import { parametersOf } from "../body/content-type.ts";

export const JSON_TYPE = "application/json; charset=utf-8";
export const NDJSON_TYPE = "application/x-ndjson; charset=utf-8";

/** Whether an `Accept` header prefers NDJSON. Generated clients name every type they know, so in a tie the first wins. */
export function wantsNdjson(accept: string | undefined): boolean {
  if (accept === undefined || !/ndjson/i.test(accept)) return false;
  let best = { type: "", weight: 0 };
  for (const range of accept.toLowerCase().split(",")) {
    const type = range.split(";", 1)[0].trim();
    const weight = Number(parametersOf(range).get("q") ?? 1);
    if ((type === "application/json" || type === "application/x-ndjson") && weight > best.weight)
      best = { type, weight };
  }
  return best.type === "application/x-ndjson";
}
