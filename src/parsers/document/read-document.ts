import { Abort, DEFAULT_MAX_DEPTH, encode, locate, positions, requireRoom, TooLarge } from "../../core/index.ts";
import { decodeText } from "../decoding/decode.ts";
import { formatOf } from "../records/formats.ts";
import type { RecordContext } from "../records/ledger.ts";
import { type Counts, judge, type Verdict } from "../records/read-stretch.ts";
import { readWhole } from "../records/read-whole.ts";
import { CR, isLineEnd, LF } from "../records/windows.ts";
import { type Context, type Entry, MAX_REPORTS, type Note, type Options, type Reading, type Warning } from "./entry.ts";

export type { Warning };

export const defaultLimits = { maxDepth: DEFAULT_MAX_DEPTH, maxOutputBytes: 256 * 2 ** 20 } as const;

export interface DocumentContext extends Omit<RecordContext, "lineEndsStripped"> {
  /** The `charset` of the request's `Content-Type`. */
  charset?: string;
  formEncoded?: boolean;
  /** Write a first line, `{ grammar, columns? }`, and one for each record, in place of the value. */
  ndjson?: boolean;
}

/** Plain data, so that it can leave a worker. `options` are those in force, with what was detected filled in. */
export type Outcome =
  | {
      kind: "accepted";
      json: Uint8Array;
      /** A JSON array, with `errors=skip`. In NDJSON the rejects are among the records. */
      rejects?: Uint8Array;
      /** With `errors=skip` or NDJSON. */
      counts?: Counts;
      warnings: Warning[];
      options: Options;
    }
  | Exclude<Verdict, { kind: "accepted" }>;

/** The whole way from a document's bytes to JSON. `given` must have its defaults already. */
export function readDocument(entry: Entry, bytes: Uint8Array, given: Options, asked: DocumentContext): Outcome {
  const decoded = decodeText(bytes, { encoding: given.encoding as string | undefined, charset: asked.charset });
  const { text, encoding } = decoded;
  // A spread that adds members takes microseconds.
  const options = Object.assign({}, given, { encoding });
  if (!decoded.ok) return { kind: "rejected", errors: locate(text, [decoded.fault]), options };

  const { maxDepth, meter, maxOutputBytes, allocate, ndjson, windowBytes, onReject } = asked;
  const lineEndsStripped = asked.formEncoded && !text.includes(LF) && !text.includes(CR);
  const context = { maxDepth, meter, maxOutputBytes, allocate, ndjson, windowBytes, onReject, lineEndsStripped };
  try {
    const format = formatOf(entry, given);
    if (format) {
      const { tally, json, rejects } = readWhole(entry.name, format, text, given, context);
      const verdict = judge(tally, Object.assign(options, tally.detected), toWarnings(text, decoded.notes));
      if (verdict.kind !== "accepted") return verdict;
      const counts = ndjson || rejects ? verdict.counts : undefined;
      return { kind: "accepted", json: json as Uint8Array, rejects, counts, warnings: verdict.warnings, options };
    }

    const reading = entry.read?.(text, given, context) as Reading;
    Object.assign(options, reading.detected);
    if (!reading.ok) return { kind: "rejected", errors: locate(text, reading.faults.slice(0, MAX_REPORTS)), options };
    const warnings = toWarnings(text, reading.notes ? [...decoded.notes, ...reading.notes] : decoded.notes);
    if (!ndjson) return { kind: "accepted", json: reading.json, warnings, options };
    const json = asOneRecord(entry.name, reading.json, context);
    return { kind: "accepted", json, counts: { accepted: 1, rejected: 0 }, warnings, options };
  } catch (error) {
    if (error instanceof TooLarge) return { kind: "too_large", limit: error.limit, detail: error.message };
    if (error instanceof Abort) return { kind: "rejected", errors: locate(text, [error.fault]), options };
    throw error;
  }
}

/** The NDJSON of a document that is not made of records. */
function asOneRecord(grammar: string, json: Uint8Array, context: Context): Uint8Array {
  const head = encode(`${JSON.stringify({ grammar })}\n{"line":1,"value":`);
  requireRoom(head.length + json.length + 2, context);
  const lines = Buffer.concat([head, json, encode("}\n")]);
  // JSON that was passed on as written may have line ends, though never inside a string.
  for (let at = head.length; at < lines.length - 1; at++) if (isLineEnd(lines[at])) lines[at] = 0x20;
  return lines;
}

function toWarnings(text: Uint8Array, notes: readonly Note[]): Warning[] {
  if (notes.length === 0) return [];
  const sent = notes.slice(0, MAX_REPORTS);
  const at = positions(
    text,
    sent.map(({ offset }) => offset ?? 0),
  );
  return sent.map(({ code, message, offset }) => ({ code, message, ...(offset !== undefined && at(offset)) }));
}
