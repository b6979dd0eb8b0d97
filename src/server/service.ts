import type { FastifyBaseLogger } from "fastify";
import { createRegistry, type Registry } from "../parsers/registry.ts";
import { BodyReader } from "./body/read-body.ts";
import { Memory } from "./capacity/memory.ts";
import { loadFolder } from "./grammar-files.ts";
import type { Metrics } from "./metrics/metrics.ts";
import type { Settings } from "./settings.ts";
import { Spool } from "./spool/spool.ts";
import { Workers } from "./workers/workers.ts";

/** What the routes of one app share. */
export interface Service {
  readonly settings: Settings;
  readonly registry: Registry;
  readonly memory: Memory;
  readonly spool: Spool;
  readonly bodies: BodyReader;
  readonly workers: Workers;
  readonly metrics: Metrics;
}

export function createService(settings: Settings, metrics: Metrics, log: FastifyBaseLogger): Service {
  const spool = new Spool(settings);
  const { grammarDir, grammarCode } = settings;
  const folder = grammarDir === undefined ? undefined : loadFolder(grammarDir, { trustCode: grammarCode === "trust" });
  // The first thread loads while the registry is verified.
  const workers = new Workers(settings, folder?.files ?? [], log);
  const registry = createRegistry(folder?.entries);
  for (const doubt of [...doubtsAbout(settings), ...(folder?.warnings ?? [])]) log.warn(doubt);
  const bodies = new BodyReader(settings.requestTimeoutMs);
  return { settings, registry, memory: new Memory(settings), spool, bodies, workers, metrics };
}

/** Settings that are each allowed, and make little sense together. */
function* doubtsAbout({ maxInflightBytes, maxBodyBytes, maxUploadBytes, maxSpoolBytes }: Settings): Generator<string> {
  const refused = "so the largest bodies will always be refused as overloaded";
  if (maxInflightBytes < maxBodyBytes) yield `MAX_INFLIGHT_BYTES is below MAX_BODY_BYTES, ${refused}`;
  if (maxUploadBytes === undefined) return;
  if (maxUploadBytes <= maxBodyBytes) yield "MAX_UPLOAD_BYTES is not above MAX_BODY_BYTES, so it has no effect";
  if ((maxSpoolBytes ?? Infinity) < maxUploadBytes) yield `MAX_SPOOL_BYTES is below MAX_UPLOAD_BYTES, ${refused}`;
}
