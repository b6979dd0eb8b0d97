import { type Entry, MAX_REPORTS, type Options } from "../../parsers/document/entry.ts";
import type { Outcome } from "../../parsers/document/read-document.ts";
import { QUOTED_DOCUMENT } from "../body/quoted.ts";
import type { Lease } from "../capacity/lease.ts";
import type { Exchange } from "../http/exchange.ts";
import { Problem, rejectionOf, replyTooLarge } from "../problem.ts";
import { JSON_TYPE, NDJSON_TYPE } from "../reply/accept.ts";
import { type Closing, type Envelope, jsonEnvelope, lastLine, metaOf } from "../reply/envelope.ts";
import type { Service } from "../service.ts";

/** A request to `/parse` whose document has arrived. */
export interface ParseRequest {
  readonly exchange: Exchange;
  readonly lease: Lease;
  readonly entry: Entry;
  readonly options: Options;
  readonly charset: string | undefined;
  readonly formEncoded: boolean;
  /** The client seems to have quoted the document as a JSON string. */
  readonly quoted: boolean;
  readonly ndjson: boolean;
}

type Accepted = Extract<Outcome, { kind: "accepted" }>;
/** An outcome, whether or not its JSON has been written. */
type Verdict = Exclude<Outcome, Accepted> | Omit<Accepted, "json">;

/** Records a parse, and gives the end of its 200 or throws its problem. */
export function conclude(request: ParseRequest, verdict: Verdict, parseMs: number, service: Service): Closing {
  const { exchange, entry, quoted } = request;
  if (verdict.kind === "too_large") {
    throw verdict.limit === "input"
      ? new Problem("too_large", verdict.detail)
      : replyTooLarge(service.settings.maxReplyBytes);
  }
  const meta = metaOf(verdict, exchange.bytes as number, parseMs);
  service.metrics.parsed(entry.name, verdict.kind, meta.bytes, parseMs);
  exchange.reply.header("server-timing", `parse;dur=${parseMs}`);
  if (verdict.kind === "rejected") {
    if (quoted) verdict.errors[0].hint = QUOTED_DOCUMENT.message;
    throw rejectionOf(verdict.errors, { grammar: entry.name, meta });
  }
  return { warnings: quoted ? [QUOTED_DOCUMENT, ...verdict.warnings].slice(0, MAX_REPORTS) : verdict.warnings, meta };
}

export const typeOf = ({ ndjson }: ParseRequest): string => (ndjson ? NDJSON_TYPE : JSON_TYPE);

/** For NDJSON, `json` is every line but the last. */
export const envelopeOf = <Json>(
  { entry, ndjson }: ParseRequest,
  json: Json,
  rejects: Json | string | undefined,
  closing: Closing,
): Envelope<Json> =>
  // A grammar's name needs no escaping.
  ndjson ? [json, lastLine(closing)] : jsonEnvelope(`"grammar":"${entry.name}",`, json, rejects, closing);
