import { Counter, collectDefaultMetrics, exponentialBuckets, Gauge, Histogram, Registry } from "prom-client";

export interface Metrics {
  readonly registry: Registry;
  parsed(grammar: string, outcome: "accepted" | "rejected", bytes: number, ms: number): void;
  answered(route: string, method: string, status: number, ms: number): void;
}

/** Where the current values come from, when they are scraped. */
interface Gauges {
  inflightBytes(): number;
  workersBusy(): number;
}

const SECONDS = [1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];

export function createMetrics(grammars: readonly string[], gauges: Gauges): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  // These are gauges named like counters, which promtool refuses.
  for (const kind of ["handles", "requests", "resources"]) registry.removeSingleMetric(`nodejs_active_${kind}_total`);

  const histogram = (name: string, help: string, labelNames: string[], buckets: number[]): Histogram =>
    new Histogram({ name, help, labelNames, buckets, registers });
  const gauge = (name: string, help: string, read: () => number): void => {
    const metric: Gauge = new Gauge({ name, help, registers, collect: () => metric.set(read()) });
  };

  const parses = new Counter({
    name: "totalparse_parses_total",
    help: "Documents parsed.",
    labelNames: ["grammar", "outcome"],
    registers,
  });
  const parseTime = histogram("totalparse_parse_duration_seconds", "Time to decode and parse.", ["grammar"], SECONDS);
  const size = histogram("totalparse_input_bytes", "Size of documents.", ["grammar"], exponentialBuckets(64, 4, 11));
  const requestTime = histogram(
    "totalparse_http_request_duration_seconds",
    "Time from a request's head to the end of its reply.",
    ["route", "method", "status"],
    SECONDS.slice(2),
  );
  gauge("totalparse_inflight_bytes", "Bytes of bodies being received, queued or parsed.", gauges.inflightBytes);
  gauge("totalparse_workers_busy", "Workers that have a request.", gauges.workersBusy);

  // A series that starts at zero shows its first increase.
  for (const grammar of grammars) for (const outcome of ["accepted", "rejected"]) parses.inc({ grammar, outcome }, 0);

  return {
    registry,
    parsed(grammar, outcome, bytes, ms) {
      parses.inc({ grammar, outcome });
      parseTime.observe({ grammar }, ms / 1000);
      size.observe({ grammar }, bytes);
    },
    answered: (route, method, status, ms) => requestTime.observe({ route, method, status }, ms / 1000),
  };
}
