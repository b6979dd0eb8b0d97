import type { FastifyInstance } from "fastify";
import { asItIs, boundsOf } from "../body/read-body.ts";
import { Lease } from "../capacity/lease.ts";
import { exchangeOf } from "../http/exchange.ts";
import { type Envelope, sendEnvelope } from "../http/send.ts";
import { CHECK_LIMITS } from "../openapi/schemas.ts";
import { rejection, replyTooLarge } from "../problem.ts";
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
      const body = (await bodies.read(exchange, lease, bounds, asItIs)) as Buffer;
      const checked = await workers.run(job, body, exchange, lease);
      await sendEnvelope(exchange, lease, answer(checked, maxReplyBytes), settings);
    } finally {
      lease.release();
    }
  });
}

function answer(checked: Checked, maxReplyBytes: number): Envelope {
  switch (checked.kind) {
    case "unsound":
      throw rejection("invalid_grammar", checked.errors);
    case "too_costly":
      throw rejection("too_costly", checked.errors);
    case "too_large":
      throw replyTooLarge(maxReplyBytes);
    case "sound": {
      const { certificate, ebnf, diagram, result } = checked;
      if (!result?.ok) return [JSON.stringify({ certificate, ebnf, diagram, result }), new Uint8Array(), ""];
      const about = JSON.stringify({ certificate, ebnf, diagram }).slice(0, -1);
      return [`${about},"result":{"ok":true,"value":`, result.json, "}}"];
    }
  }
}
