import type { FastifyInstance } from "fastify";
import type { Traffic } from "../http/traffic.ts";
import type { Metrics } from "../metrics/metrics.ts";
import { Problem } from "../problem.ts";

/** The routes for probes and scrapers. */
export function statusRoutes(app: FastifyInstance, traffic: Traffic, { registry }: Metrics): void {
  app.get("/health", () => ({ status: "ok" }));

  app.get("/ready", () => {
    if (traffic.draining) throw new Problem("overloaded", "the server is shutting down");
    return { status: "ok" };
  });

  app.get("/metrics", (_request, reply) => {
    reply.type(registry.contentType);
    return registry.metrics();
  });
}
