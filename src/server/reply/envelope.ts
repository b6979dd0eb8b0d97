import type { Options, Warning } from "../../parsers/document/entry.ts";

export interface Meta {
  bytes: number;
  parseMs: number;
  options: Options;
  accepted?: number;
  rejected?: number;
}

/** What comes after the records. */
export interface Closing {
  warnings: Warning[];
  meta: Meta;
}

/** Text around JSON that is written already, and may be far too deep or too large to parse again. */
export type Envelope<Json = Uint8Array> = (string | Json)[];

/** A JSON reply. `opening` holds the members before the value, each with its comma. */
export function jsonEnvelope<Json>(
  opening: string,
  value: Json,
  rejects: Json | string | undefined,
  closing: Partial<Closing>,
): Envelope<Json> {
  const before = `{${opening}"value":`;
  const members = JSON.stringify(closing);
  const after = members === "{}" ? "}" : `,${members.slice(1)}`;
  return rejects === undefined ? [before, value, after] : [before, value, ',"rejects":', rejects, after];
}

/** The line that ends NDJSON. A reader that has not seen it has not seen all the records. */
export const lastLine = (closing: Closing): string => `${JSON.stringify(closing)}\n`;

export const metaOf = (
  { options, counts }: { options: Options; counts?: Pick<Meta, "accepted" | "rejected"> },
  bytes: number,
  parseMs: number,
): Meta => (counts ? { bytes, parseMs, options, ...counts } : { bytes, parseMs, options });
