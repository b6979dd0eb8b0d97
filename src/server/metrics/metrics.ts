import { Counter, collectDefaultMetrics, exponentialBuckets, Gauge, Histogram, Registry } from "prom-client";

const SECONDS = [1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];
const BYTES = exponentialBuckets(64, 4, 11);
/** The statuses that alerts read. */
const FAULTS = [500, 503];

/** One app's metrics. Series are made before they count anything: Prometheus sees no increase in a first sample. */
export class Metrics {
  readonly registry = new Registry();
  readonly #parses = this.#counter("parses_total", "Documents parsed.", ["grammar", "outcome"]);
  readonly #parseTime = this.#histogram("parse_duration_seconds", "Time to decode and parse.", ["grammar"], SECONDS);
  readonly #inputSize = this.#histogram("input_bytes", "Size of the documents parsed.", ["grammar"], BYTES);
  readonly #requestTime = this.#histogram(
    "http_request_duration_seconds",
    "Time from a request's head to the end of its reply.",
    ["route", "method", "status"],
    SECONDS.slice(2),
  );
  readonly #stalls = this.#counter("event_loop_stalls_total", "Times that the event loop was held for over 250 ms.");
  readonly #stalledTime = this.#counter("event_loop_stalled_seconds_total", "The length of those stalls together.");
  readonly #internalErrors = this.#counter("internal_errors_total", "Faults of the server's own, in any request.");
  readonly #droppedLines = this.#counter("log_lines_dropped_total", "Log lines dropped for want of a reader.");

  constructor() {
    collectDefaultMetrics({ register: this.registry });
    // These are gauges named like counters, which promtool refuses.
    for (const kind of ["handles", "requests", "resources"]) {
      this.registry.removeSingleMetric(`nodejs_active_${kind}_total`);
    }
  }

  /** A value that is read when it is scraped. */
  addGauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({ ...this.#about(name, help), collect: () => gauge.set(read()) });
  }

  addGrammar(grammar: string): void {
    for (const outcome of ["accepted", "rejected"]) this.#parses.inc({ grammar, outcome }, 0);
    this.#parseTime.zero({ grammar });
    this.#inputSize.zero({ grammar });
  }

  addRoute(route: string, method: string): void {
    for (const status of FAULTS) this.#requestTime.zero({ route, method, status });
  }

  parsed(grammar: string, outcome: "accepted" | "rejected", bytes: number, ms: number): void {
    this.#parses.inc({ grammar, outcome });
    this.#parseTime.observe({ grammar }, ms / 1000);
    this.#inputSize.observe({ grammar }, bytes);
  }

  answered(route: string, method: string, status: number, ms: number): void {
    this.#requestTime.observe({ route, method, status }, ms / 1000);
  }

  stalled(ms: number): void {
    this.#stalls.inc();
    this.#stalledTime.inc(ms / 1000);
  }

  failedInside(): void {
    this.#internalErrors.inc();
  }

  droppedLogLine(): void {
    this.#droppedLines.inc();
  }

  #counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ ...this.#about(name, help), labelNames });
  }

  #histogram(name: string, help: string, labelNames: string[], buckets: number[]): Histogram {
    return new Histogram({ ...this.#about(name, help), labelNames, buckets });
  }

  #about(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `totalparse_${name}`, help, registers: [this.registry] };
  }
}
