import { Meter } from "../../core/index.ts";
import type { Outcome } from "../../parsers/document/read-document.ts";
import { sendEnvelope } from "../reply/send.ts";
import type { Service } from "../service.ts";
import { type Parsed, timedParse } from "../workers/jobs.ts";
import { conclude, envelopeOf, type ParseRequest, typeOf } from "./request.ts";

/** The longest that a parse may hold the event loop, at its grammar's worst cost per byte. */
const EVENT_LOOP_NS = 5e6;
// A small input can still have a huge output, or need the interpreter. Past either limit, a worker does the parse again.
const EVENT_LOOP_OUTPUT_BYTES = 2 * 2 ** 20;
const EVENT_LOOP_STEPS = 200_000;

/** Parses a document in one go, and sends the reply. It gives a promise unless all of that is done. */
export function parseInMemory(request: ParseRequest, body: Buffer, service: Service): Promise<void> | undefined {
  const parsed = parseIfCheap(request, body, service);
  if (parsed) return answer(request, parsed, service);
  const { exchange, lease, entry, options, charset, formEncoded, ndjson } = request;
  const { maxDepth, maxReplyBytes: maxOutputBytes } = service.settings;
  const context = { maxDepth, maxOutputBytes, charset, formEncoded, ndjson };
  return service.workers
    .run({ kind: "parse", grammar: entry.name, options, context }, body, exchange, lease)
    .then(({ result }) => answer(request, result, service));
}

function parseIfCheap(request: ParseRequest, body: Buffer, { settings }: Service): Parsed | undefined {
  const { lease, entry, options, charset, formEncoded, ndjson } = request;
  // Nothing bounds a grammar's own code but a worker's deadline.
  if (entry.trusted || body.length * entry.costPerByte > EVENT_LOOP_NS) return undefined;
  const { maxDepth, maxReplyBytes } = settings;
  const maxOutputBytes = Math.min(maxReplyBytes, EVENT_LOOP_OUTPUT_BYTES);
  const allocate = (bytes: number): Buffer => lease.allocate(bytes);
  const meter = new Meter(EVENT_LOOP_STEPS);
  const context = { maxDepth, meter, maxOutputBytes, charset, formEncoded, ndjson, allocate };
  const parsed = timedParse(entry, body, options, context);
  if (meter.steps > meter.budget) return undefined;
  const cutShort = parsed.outcome.kind === "too_large" && parsed.outcome.limit === "output";
  return cutShort && maxOutputBytes < maxReplyBytes ? undefined : parsed;
}

function answer(request: ParseRequest, { outcome, parseMs }: Parsed, service: Service): Promise<void> | undefined {
  const closing = conclude(request, outcome, parseMs, service);
  const { json, rejects } = outcome as Extract<Outcome, { kind: "accepted" }>;
  const envelope = envelopeOf(request, json, rejects, closing);
  return sendEnvelope(request.exchange, request.lease, typeOf(request), envelope, service.settings);
}
