import cors from "@fastify/cors";
import type { FastifyInstance } from "fastify";

/** Lets pages from these origins call the service. It comes before the app's own hooks, so that refusals are readable too. */
export function allowOrigins(app: FastifyInstance, origins: readonly string[]): void {
  app.register(cors, {
    origin: [...origins],
    exposedHeaders: ["x-request-id", "server-timing", "retry-after", "www-authenticate", "accept-encoding"],
    maxAge: 600,
    // Without these two the plugin would answer by itself, with no id, no log line and errors in its own format.
    preflightContinue: true,
    strictPreflight: false,
  });
}
