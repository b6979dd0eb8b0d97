import { Counter, collectDefaultMetrics, exponentialBuckets, Gauge, Registry } from "prom-client";
import { histogram, type Series } from "./histogram.ts";

const SECONDS = [1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];
const BYTES = exponentialBuckets(64, 4, 11);
/** The statuses that alerts read. */
const FAULTS = [500, 503];

type Outcome = "accepted" | "rejected";

/** What has been counted for one grammar. */
interface Tally extends Record<Outcome, number> {
  readonly time: Series;
  readonly size: Series;
}

/** One app's metrics. Series are made before they count anything: Prometheus sees no increase in a first sample. */
export class Metrics {
  readonly registry = new Registry();
  readonly #tallies = new Map<string, Tally>();
  /** By route, method and status. */
  readonly #requests: Record<string, Record<string, Record<number, Series>>> = {};
  readonly #parseTime = this.#histogram("parse_duration_seconds", "Time to decode and parse.", SECONDS);
  readonly #inputSize = this.#histogram("input_bytes", "Size of the documents parsed.", BYTES);
  readonly #requestTime = this.#histogram(
    "http_request_duration_seconds",
    "Time from a request's head to the end of its reply.",
    SECONDS.slice(2),
  );
  readonly #stalls = this.#counter("event_loop_stalls_total", "Times that the event loop was held for over 250 ms.");
  readonly #stalledTime = this.#counter("event_loop_stalled_seconds_total", "The length of those stalls together.");
  readonly #internalErrors = this.#counter("internal_errors_total", "Faults of the server's own, in any request.");
  readonly #droppedLines = this.#counter("log_lines_dropped_total", "Log lines dropped for want of a reader.");

  constructor() {
    const parses: Counter = new Counter({
      ...this.#about("parses_total", "Documents parsed."),
      labelNames: ["grammar", "outcome"],
      collect: () => {
        parses.reset();
        for (const [grammar, tally] of this.#tallies) {
          for (const outcome of ["accepted", "rejected"] as const) parses.inc({ grammar, outcome }, tally[outcome]);
        }
      },
    });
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
    const [time, size] = [this.#parseTime({ grammar }), this.#inputSize({ grammar })];
    this.#tallies.set(grammar, { accepted: 0, rejected: 0, time, size });
  }

  addRoute(route: string, method: string): void {
    for (const status of FAULTS) this.#seriesOf(route, method, status);
  }

  parsed(grammar: string, outcome: Outcome, bytes: number, ms: number): void {
    const tally = this.#tallies.get(grammar) as Tally;
    tally[outcome]++;
    tally.time.observe(ms / 1000);
    tally.size.observe(bytes);
  }

  answered(route: string, method: string, status: number, ms: number): void {
    this.#seriesOf(route, method, status).observe(ms / 1000);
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

  #seriesOf(route: string, method: string, status: number): Series {
    this.#requests[route] ??= {};
    this.#requests[route][method] ??= {};
    const byStatus = this.#requests[route][method];
    byStatus[status] ??= this.#requestTime({ route, method, status });
    return byStatus[status];
  }

  #counter(name: string, help: string): Counter {
    return new Counter(this.#about(name, help));
  }

  #histogram(name: string, help: string, bounds: number[]): ReturnType<typeof histogram> {
    return histogram(this.registry, this.#about(name, help).name, help, bounds);
  }

  #about(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `totalparse_${name}`, help, registers: [this.registry] };
  }
}
