import { Counter, collectDefaultMetrics, exponentialBuckets, Gauge, Registry } from "prom-client";
import { histogram, type Series } from "./histogram.ts";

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
const BYTES = exponentialBuckets(64, 4, 11);

export function createMetrics(grammars: readonly string[], gauges: Gauges): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  // These are gauges named like counters, which promtool refuses.
  for (const kind of ["handles", "requests", "resources"]) registry.removeSingleMetric(`nodejs_active_${kind}_total`);

  const gauge = (name: string, help: string, read: () => number): void => {
    const metric: Gauge = new Gauge({ name, help, registers: [registry], collect: () => metric.set(read()) });
  };
  gauge("totalparse_inflight_bytes", "Bytes of bodies being received, queued or parsed.", gauges.inflightBytes);
  gauge("totalparse_workers_busy", "Workers that have a request.", gauges.workersBusy);

  return { registry, parsed: parseMetrics(registry, grammars), answered: requestMetrics(registry) };
}

/** Every grammar's series exist from the start, so that their first increase shows. */
function parseMetrics(registry: Registry, grammars: readonly string[]): Metrics["parsed"] {
  const time = histogram(registry, "totalparse_parse_duration_seconds", "Time to decode and parse.", SECONDS);
  const size = histogram(registry, "totalparse_input_bytes", "Size of the documents parsed.", BYTES);
  const tallies = Object.fromEntries(
    grammars.map((grammar) => [
      grammar,
      { accepted: 0, rejected: 0, time: time({ grammar }), size: size({ grammar }) },
    ]),
  );
  const parses: Counter = new Counter({
    name: "totalparse_parses_total",
    help: "Documents parsed.",
    labelNames: ["grammar", "outcome"],
    registers: [registry],
    collect() {
      parses.reset();
      for (const grammar of grammars) {
        for (const outcome of ["accepted", "rejected"] as const)
          parses.inc({ grammar, outcome }, tallies[grammar][outcome]);
      }
    },
  });
  return (grammar, outcome, bytes, ms) => {
    const tally = tallies[grammar];
    tally[outcome]++;
    tally.time.observe(ms / 1000);
    tally.size.observe(bytes);
  };
}

function requestMetrics(registry: Registry): Metrics["answered"] {
  const help = "Time from a request's head to the end of its reply.";
  const time = histogram(registry, "totalparse_http_request_duration_seconds", help, SECONDS.slice(2));
  const series: Record<string, Record<string, Record<number, Series>>> = {};
  return (route, method, status, ms) => {
    series[route] ??= {};
    series[route][method] ??= {};
    const byStatus = series[route][method];
    byStatus[status] ??= time({ route, method, status });
    byStatus[status].observe(ms / 1000);
  };
}
