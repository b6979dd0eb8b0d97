import type { Registry } from "../parsers/registry.ts";
import type { Memory } from "./capacity/memory.ts";
import type { Metrics } from "./metrics/metrics.ts";
import type { Settings } from "./settings.ts";
import type { Workers } from "./workers/workers.ts";

/** What the routes of one app share. */
export interface Service {
  readonly settings: Settings;
  readonly registry: Registry;
  readonly memory: Memory;
  readonly workers: Workers;
  readonly metrics: Metrics;
}
