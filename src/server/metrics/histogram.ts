import type { Metric, Registry } from "prom-client";

type Labels = Record<string, string | number>;

/** The observations that have one set of labels. */
export class Series {
  sum = 0;
  /** One count for each bound, and one for what is past them all. */
  readonly counts: Float64Array;
  readonly #bounds: readonly number[];

  constructor(bounds: readonly number[]) {
    this.#bounds = bounds;
    this.counts = new Float64Array(bounds.length + 1);
  }

  observe(value: number): void {
    let bucket = 0;
    while (bucket < this.#bounds.length && value > this.#bounds[bucket]) bucket++;
    this.counts[bucket]++;
    this.sum += value;
  }
}

/**
 * Registers a histogram, and gives the function that adds a series to it. prom-client's own checks and hashes the
 * labels of every observation, which takes a twentieth of a small request's CPU time. Here it only writes the text.
 */
export function histogram(
  registry: Registry,
  name: string,
  help: string,
  bounds: readonly number[],
): (labels: Labels) => Series {
  const all = new Map<Series, Labels>();
  const samples = ([{ counts, sum }, labels]: [Series, Labels]): object[] => {
    let count = 0;
    const buckets = [...bounds, "+Inf"].map((le, bucket) => {
      count += counts[bucket];
      return { metricName: `${name}_bucket`, labels: { le, ...labels }, value: count };
    });
    return [
      ...buckets,
      { metricName: `${name}_sum`, labels, value: sum },
      { metricName: `${name}_count`, labels, value: count },
    ];
  };
  const get = (): object => ({ name, help, type: "histogram", values: [...all].flatMap(samples) });
  registry.registerMetric({ name, get } as unknown as Metric);

  return (labels) => {
    const series = new Series(bounds);
    all.set(series, labels);
    return series;
  };
}
