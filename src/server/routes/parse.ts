import type { FastifyInstance } from "fastify";
import { Meter } from "../../core/index.ts";
import type { Entry, Options } from "../../parsers/document/entry.ts";
import { resolveOptions } from "../../parsers/document/options.ts";
import type { DocumentContext } from "../../parsers/document/read-document.ts";
import { readContentType, supportedCharset } from "../body/content-type.ts";
import { FormReader, type Upload } from "../body/form.ts";
import { looksQuoted, QUOTED_DOCUMENT } from "../body/quoted.ts";
import { asItIs, boundsOf } from "../body/read-body.ts";
import { Lease } from "../capacity/lease.ts";
import { type Exchange, exchangeOf } from "../http/exchange.ts";
import { type Envelope, sendEnvelope } from "../http/send.ts";
import { Problem, type ProblemCode, rejection, replyTooLarge } from "../problem.ts";
import type { Service } from "../service.ts";
import { type Parsed, timedParse } from "../workers/jobs.ts";
import { type GrammarRoute, grammarNamed } from "./grammars.ts";

/** The longest that a parse may hold the event loop, at its grammar's worst cost per byte. */
const EVENT_LOOP_NS = 5e6;
// A small input can still have a huge output, or need the interpreter. Past either limit, a worker does the parse again.
const EVENT_LOOP_OUTPUT_BYTES = 2 * 2 ** 20;
const EVENT_LOOP_STEPS = 200_000;

export function parseRoute(app: FastifyInstance, service: Service): void {
  const { settings, registry, bodies } = service;
  const bounds = boundsOf(settings.maxBodyBytes, "MAX_BODY_BYTES");

  app.post<GrammarRoute>("/parse/:grammar", async (request) => {
    const exchange = exchangeOf(request);
    const entry = grammarNamed(registry, request.params.grammar);
    exchange.grammar = entry.name;
    const options = resolveOptions(entry, request.query as Record<string, unknown>);
    const type = readContentType(request.raw.headers["content-type"]);
    // `?encoding=` overrides the charset, so it is also the way past one that is unknown.
    const charsetOf = (label?: string): string | undefined =>
      label === undefined || options.encoding !== undefined ? undefined : supportedCharset(label);
    const context: DocumentContext = {
      maxDepth: settings.maxDepth,
      maxOutputBytes: settings.maxReplyBytes,
      charset: charsetOf(type.charset),
      formEncoded: type.essence === "application/x-www-form-urlencoded",
    };

    const lease = new Lease(service);
    try {
      const upload: Upload =
        type.essence === "multipart/form-data"
          ? await bodies.read(exchange, lease, bounds, (store) => new FormReader(type.boundary, store))
          : { document: await bodies.read(exchange, lease, bounds, asItIs) };
      refuseOptionFields(entry, upload);
      context.charset = charsetOf(upload.charset) ?? context.charset;
      const body = upload.document as Buffer;
      exchange.bytes = body.length;
      const quoted = type.essence === "application/json" && looksQuoted(body, entry.name);
      const parsed =
        parseIfCheap(entry, body, options, context, lease) ??
        (await service.workers.run({ kind: "parse", grammar: entry.name, options, context }, body, exchange, lease));
      if (quoted && parsed.outcome.kind === "accepted") parsed.outcome.warnings.unshift(QUOTED_DOCUMENT);
      if (quoted && parsed.outcome.kind === "rejected") parsed.outcome.errors[0].hint = QUOTED_DOCUMENT.message;
      await sendEnvelope(exchange, lease, answer(exchange, entry, parsed, service), settings);
    } finally {
      lease.release();
    }
  });
}

/** Other fields mean nothing here, but one named like an option was surely meant as one. */
function refuseOptionFields(entry: Entry, { fields }: Upload): void {
  const name = fields?.find((field) => field === "encoding" || Object.hasOwn(entry.options.properties, field));
  if (name) throw new Problem("invalid_option", `send the option "${name}" in the query string, not as a form field`);
}

function parseIfCheap(
  entry: Entry,
  body: Buffer,
  options: Options,
  context: DocumentContext,
  lease: Lease,
): Parsed | undefined {
  if (body.length * entry.costPerByte > EVENT_LOOP_NS) return undefined;
  const maxOutputBytes = Math.min(context.maxOutputBytes, EVENT_LOOP_OUTPUT_BYTES);
  const allocate = (bytes: number): Buffer => lease.allocate(bytes);
  const meter = new Meter(EVENT_LOOP_STEPS);
  // Spelled out, since a spread that adds a member takes microseconds.
  const { maxDepth, charset, formEncoded } = context;
  const parsed = timedParse(entry, body, options, { maxDepth, meter, maxOutputBytes, charset, formEncoded, allocate });
  if (meter.steps > meter.budget) return undefined;
  const cutShort = parsed.outcome.kind === "too_large" && parsed.outcome.limit === "output";
  return cutShort && maxOutputBytes < context.maxOutputBytes ? undefined : parsed;
}

/** Records the parse, and gives the body of its 200 or throws its problem. */
function answer(exchange: Exchange, { name }: Entry, { outcome, parseMs }: Parsed, service: Service): Envelope {
  if (outcome.kind === "too_large") {
    throw outcome.limit === "input"
      ? new Problem("too_large", outcome.detail)
      : replyTooLarge(service.settings.maxReplyBytes);
  }
  const meta = { bytes: exchange.bytes as number, parseMs, options: outcome.options };
  service.metrics.parsed(name, outcome.kind, meta.bytes, parseMs);
  exchange.reply.header("server-timing", `parse;dur=${parseMs}`);
  if (outcome.kind === "rejected") {
    throw rejection(outcome.errors[0].code as ProblemCode, outcome.errors, { grammar: name, meta });
  }
  // A grammar's name needs no escaping.
  return [
    `{"grammar":"${name}","value":`,
    outcome.json,
    `,"warnings":${JSON.stringify(outcome.warnings)},"meta":${JSON.stringify(meta)}}`,
  ];
}
