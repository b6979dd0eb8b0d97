import type { FastifyInstance } from "fastify";
import { asItIs, boundsOf } from "../body/read-body.ts";
import { Lease } from "../capacity/lease.ts";
import { exchangeOf } from "../http/exchange.ts";
import { CHECK_LIMITS } from "../openapi/schemas.ts";
import { Problem, rejection, replyTooLarge } from "../problem.ts";
import { JSON_TYPE } from "../reply/accept.ts";
import { type Envelope, jsonEnvelope, metaOf } from "../reply/envelope.ts";
import { sendEnvelope } from "../reply/send.ts";
import type { Service } from "../service.ts";
import type { Checked } from "../workers/check-request.ts";

/** Room for the largest source and input with every byte escaped as `\u0000`, and for the rest of the JSON. */
const LARGEST_BODY = 6 * (CHECK_LIMITS.source + CHECK_LIMITS.input) + 1024;

export function checkRoute(app: FastifyInstance, service: Service): void {
  const { settings, bodies, workers } = service;
  const { maxBodyBytes, maxDepth, maxReplyBytes } = settings;
  const bounds =
    maxBodyBytes < LARGEST_BODY
      ? boundsOf(maxBodyBytes, "MAX_BODY_BYTES")
      : boundsOf(LARGEST_BODY, "a source of 128 KiB and an input of 1 MiB, as JSON");
  const job = { kind: "check", context: { maxDepth, maxOutputBytes: maxReplyBytes } } as const;

  app.post("/check", async (request) => {
    const exchange = exchangeOf(request);
    const lease = new Lease(service);
    try {
      const { result } = await workers.run(job, await bodies.read(exchange, lease, bounds, asItIs), exchange, lease);
      await sendEnvelope(exchange, lease, JSON_TYPE, answer(result, maxReplyBytes), settings);
    } finally {
      lease.release();
    }
  });
}

function answer(checked: Checked, maxReplyBytes: number): Envelope {
  if (!checked.ok) throw rejection("invalid_grammar", checked.errors);
  const { about, trial } = checked;
  if (!trial) return [JSON.stringify(about)];
  const { outcome, bytes, parseMs, wantsMeta } = trial;
  if (outcome.kind === "too_large") {
    throw outcome.limit === "input" ? new Problem("too_large", outcome.detail) : replyTooLarge(maxReplyBytes);
  }
  const meta = wantsMeta ? metaOf(outcome, bytes, parseMs) : undefined;
  if (outcome.kind === "rejected") {
    const { errors } = outcome;
    if (errors[0].code === "too_costly") throw rejection("too_costly", errors);
    return [JSON.stringify({ ...about, result: { ok: false, errors, meta } })];
  }
  const warnings = wantsMeta || outcome.warnings.length > 0 ? outcome.warnings : undefined;
  const result = jsonEnvelope('"ok":true,', outcome.json, outcome.rejects, { warnings, meta });
  return [`${JSON.stringify(about).slice(0, -1)},"result":`, ...result, "}"];
}
