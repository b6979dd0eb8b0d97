import { availableParallelism, tmpdir } from "node:os";
import { type TSchema, Type } from "@sinclair/typebox";
import { allowedBy, quote, readValue } from "../parsers/document/options.ts";

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

/** What `buildApp` takes. `totalparse serve` reads each from the variable of the same name, such as `MAX_DEPTH`. */
export interface Settings {
  logLevel: (typeof LOG_LEVELS)[number];
  /** The most a body may hold, both as sent and once inflated. */
  maxBodyBytes: number;
  maxReplyBytes: number;
  /** The most a document of records may hold. Past `maxBodyBytes` it goes to disk; while this is unset, nothing does. */
  maxUploadBytes: number | undefined;
  /** The most that all bodies on disk may hold together. Unset, it is four times `maxUploadBytes`. */
  maxSpoolBytes: number | undefined;
  /** The folder whose disk holds them. */
  spoolDir: string;
  /** Levels of nesting, as a user would count brackets. */
  maxDepth: number;
  /** The most that all bodies being received, queued or parsed may hold together. */
  maxInflightBytes: number;
  /** Threads for costly parses. */
  workers: number;
  /** Bounds each wait of a request: to arrive, to get a worker, and for its reply to be read. */
  requestTimeoutMs: number;
  /** How long a worker may spend on one request before it is replaced. */
  parseDeadlineMs: number;
  /** How long an idle connection stays open. */
  keepAliveMs: number;
  /** How long `close()` keeps serving, while `/ready` says 503. */
  drainMs: number;
  /** A folder whose `<name>.peggy` and `<name>.table.json` files are served as `/parse/<name>`. */
  grammarDir: string | undefined;
  /** With `trust`, the JavaScript in that folder's grammar files is run. */
  grammarCode: "refuse" | "trust";
  /** The origins whose pages may call the service, such as `https://app.example.com`, or `*` for all. */
  corsOrigins: readonly string[];
  /** Bearer tokens. With none, no route needs one. */
  apiKeys: readonly string[];
  /** Whether `/`, `/docs` and `/check` are served. */
  playground: boolean;
}

/** A setting that cannot be used. The message names it. */
export class SettingError extends Error {
  override readonly name = "SettingError";
}

const MiB = 2 ** 20;
/** Offsets into a text and its JSON are 32-bit integers, and decoding can enlarge a text. */
const MOST_BYTES = 1024 * MiB;
/** Longer timers fire at once. */
const MOST_MS = 2 ** 31 - 1;

const whole = (minimum: number, maximum: number, initial?: number): TSchema =>
  Type.Integer({ minimum, maximum, default: initial });

const oneOf = (values: readonly string[], initial: string): TSchema =>
  Type.Union(
    values.map((value) => Type.Literal(value)),
    { default: initial },
  );

/** Every setting but those that are free text. */
const SCHEMAS = {
  logLevel: oneOf(LOG_LEVELS, "info"),
  maxBodyBytes: whole(1, MOST_BYTES, 32 * MiB),
  maxReplyBytes: whole(1, MOST_BYTES, 256 * MiB),
  maxUploadBytes: whole(1, Number.MAX_SAFE_INTEGER),
  maxSpoolBytes: whole(1, Number.MAX_SAFE_INTEGER),
  maxDepth: whole(1, 1_000_000_000, 10_000),
  maxInflightBytes: whole(1, Number.MAX_SAFE_INTEGER, 256 * MiB),
  workers: whole(1, 256, Math.min(availableParallelism(), 8)),
  requestTimeoutMs: whole(1, MOST_MS, 60_000),
  parseDeadlineMs: whole(1, MOST_MS, 30_000),
  // Node waits a second longer than it announces.
  keepAliveMs: whole(1000, MOST_MS - 1000, 72_000),
  drainMs: whole(0, MOST_MS, 0),
  grammarCode: oneOf(["refuse", "trust"], "refuse"),
  playground: Type.Boolean({ default: true }),
};

const NAMES = [...Object.keys(SCHEMAS), "grammarDir", "spoolDir", "apiKeys", "corsOrigins"];

/** Checks settings, given as typed values or as text, and fills in the defaults. `label` words a name for errors. */
export function resolveSettings(given: Record<string, unknown>, label = (name: string): string => name): Settings {
  const unknown = Object.keys(given).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) throw new SettingError(`unknown setting ${quote(unknown)}; there are ${NAMES.join(", ")}`);
  const { grammarDir, spoolDir = tmpdir(), apiKeys = [], corsOrigins = [] } = given;
  for (const [name, path = ""] of Object.entries({ grammarDir, spoolDir })) {
    if (typeof path !== "string") throw new SettingError(`${label(name)} must be the path of a folder`);
  }
  if (!Array.isArray(corsOrigins) || !corsOrigins.every(isOrigin)) {
    const wrong = Array.isArray(corsOrigins) ? corsOrigins.find((one) => !isOrigin(one)) : corsOrigins;
    const allowed = "a list of origins such as https://app.example.com, in lower case and without a path, or *";
    throw new SettingError(`${label("corsOrigins")} must be ${allowed}, not ${quote(wrong)}`);
  }
  if (!Array.isArray(apiKeys) || !apiKeys.every((key) => typeof key === "string" && /^[!-~]+$/.test(key))) {
    // The value is a secret, so it is not quoted.
    throw new SettingError(`${label("apiKeys")} must be a list of keys, each of one or more visible ASCII characters`);
  }
  const values = Object.entries(SCHEMAS).map(([name, schema]) => [name, readSetting(label(name), schema, given[name])]);
  return { ...Object.fromEntries(values), grammarDir, spoolDir, apiKeys, corsOrigins };
}

/** The settings and the address in these environment variables. */
export function readEnvironment(env: NodeJS.ProcessEnv): { settings: Settings; host: string; port: number } {
  const variable = (name: string): string => name.replace(/[A-Z]/g, "_$&").toUpperCase();
  const given = {
    ...Object.fromEntries(NAMES.map((name) => [name, env[variable(name)]])),
    grammarDir: env.GRAMMAR_DIR || undefined,
    spoolDir: env.SPOOL_DIR || undefined,
    corsOrigins: env.CORS_ORIGINS ? listIn(env.CORS_ORIGINS) : undefined,
    // An empty API_KEYS is an error: a secret that failed to arrive must not open the service to everyone.
    apiKeys: env.API_KEYS === undefined ? undefined : listIn(env.API_KEYS),
  };
  if (env.HOST === "") throw new SettingError('HOST must be an address or a name, not ""');
  return {
    settings: resolveSettings(given, variable),
    host: env.HOST ?? "127.0.0.1",
    port: readSetting("PORT", whole(0, 65_535, 3000), env.PORT) as number,
  };
}

const listIn = (text: string): string[] => text.split(",").map((item) => item.trim());

/** Browsers send an origin in one spelling, and any other would match nothing. */
function isOrigin(text: unknown): boolean {
  if (typeof text !== "string" || !/^[a-z][a-z\d+.-]*:\/\/[^\s/?#*]+$/.test(text)) return text === "*";
  return !text.startsWith("http") || (URL.canParse(text) && new URL(text).origin === text);
}

function readSetting(name: string, schema: TSchema, given: unknown): unknown {
  if (given === undefined) return schema.default;
  const value = readValue(schema, given);
  if (value === undefined) throw new SettingError(`${name} must be ${allowedBy(schema)}, not ${quote(given)}`);
  return value;
}
