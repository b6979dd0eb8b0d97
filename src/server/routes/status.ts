import type { FastifyInstance } from "fastify";
import { SHUTTING_DOWN, type Traffic } from "../http/traffic.ts";
import type { Metrics } from "../metrics/metrics.ts";

/** The routes for probes and scrapers. */
export function statusRoutes(app: FastifyInstance, traffic: Traffic, { registry }: Metrics): void {
  app.get("/health", () => ({ status: "ok" }));

  app.get("/ready", () => {
    if (traffic.draining) throw SHUTTING_DOWN;
    return { status: "ok" };
  });

  app.get("/metrics", (_request, reply) => {
    reply.type(registry.contentType);
    return registry.metrics();
  });
}
