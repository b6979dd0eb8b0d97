import type { FastifyInstance } from "fastify";
import type { Service } from "../service.ts";
import { watchForStalls } from "./stalls.ts";

/** The viewer's and the playground's files. Series for each would be most of `/metrics`. */
const PAGES = /^\/(docs|playground|$)/;

/** Ties the metrics to what they measure. It must come before the routes. */
export function measure(app: FastifyInstance, { metrics, registry, memory, spool, workers }: Service): void {
  metrics.addGauge("inflight_bytes", "Bytes of bodies being received, queued or parsed.", () => memory.bodies.used);
  metrics.addGauge("spool_bytes", "Bytes of bodies on disk.", () => spool.room.used);
  metrics.addGauge("spool_limit_bytes", "The most that bodies on disk may hold.", () => spool.room.limit);
  metrics.addGauge("workers_busy", "Workers that have a request.", () => workers.queue.busy);
  for (const grammar of registry.keys()) metrics.addGrammar(grammar);
  app.addHook("onRoute", ({ url, method }) => {
    if ((method === "GET" || method === "POST") && !PAGES.test(url)) metrics.addRoute(url, method);
  });
  app.server.on("listening", () => {
    const stop = watchForStalls((ms) => metrics.stalled(ms));
    app.server.once("close", stop);
  });
}
