import { maxHeaderSize } from "node:http";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";
import { pino } from "pino";
import { createRegistry } from "../parsers/registry.ts";
import { leaveBodiesUnread } from "./body/read-body.ts";
import { Memory } from "./capacity/memory.ts";
import { diagramRoute } from "./diagram/route.ts";
import { grammarEntries, readGrammarFiles } from "./grammar-files.ts";
import { requireKey } from "./http/api-keys.ts";
import { handleError, notFound } from "./http/errors.ts";
import { requestId } from "./http/exchange.ts";
import { waitInLine } from "./http/pipelining.ts";
import { checkEveryMs, Traffic } from "./http/traffic.ts";
import { createMetrics } from "./metrics/metrics.ts";
import { Problem } from "./problem.ts";
import { checkRoute } from "./routes/check.ts";
import { docsRoutes } from "./routes/docs.ts";
import { grammarRoutes } from "./routes/grammars.ts";
import { parseRoute } from "./routes/parse.ts";
import { playgroundRoutes } from "./routes/playground.ts";
import { statusRoutes } from "./routes/status.ts";
import type { Service } from "./service.ts";
import { resolveSettings, type Settings } from "./settings.ts";
import { Workers } from "./workers/workers.ts";

/**
 * The service as a Fastify app. It neither listens nor reads the environment, and its `close()` drains.
 * Throws if a setting is bad or a grammar file is unsound.
 *
 * @example
 * const app = buildApp({ maxBodyBytes: 1_000_000 });
 * await app.listen({ port: 3000 });
 */
export function buildApp(given: Partial<Settings> = {}): FastifyInstance {
  const settings = resolveSettings(given);
  const log = pino({ level: settings.logLevel });
  const service = createService(settings, log);
  const traffic = new Traffic(settings, service.metrics);
  const app = createFastify(settings, log, traffic);

  traffic.watch(app);
  app.decorateRequest("exchange", null);
  app.setErrorHandler(handleError);
  app.setNotFoundHandler((request) => handleError(notFound(request), request));
  app.addHook("onRequest", (request, reply, done) => {
    const exchange = traffic.open(reply);
    if (exchange.interruption) throw exchange.interruption;
    if (request.raw.httpVersion === "1.1" && request.raw.headers.host === undefined) {
      throw new Problem("bad_request", "the request has no Host header");
    }
    // Refused here, since Fastify would first read the body, and find fault with that.
    if (request.is404) throw notFound(request);
    // A POST waits for its turn later, once its body is in and counted.
    if (!exchange.pipelined || request.method === "POST") return done();
    request.raw.resume();
    waitInLine(exchange, settings.requestTimeoutMs).then(() => done(), done);
  });
  app.addHook("onReady", () => service.workers.ready());
  app.addHook("preClose", () => traffic.drain(app.server));
  app.addHook("onClose", () => service.workers.close());

  statusRoutes(app, traffic, service.metrics);
  docsRoutes(app, service);
  if (settings.playground) playgroundRoutes(app);
  app.register(async (api) => {
    if (settings.apiKeys.length > 0) api.addHook("onRequest", requireKey(settings.apiKeys));
    leaveBodiesUnread(api);
    parseRoute(api, service);
    grammarRoutes(api, service.registry);
    diagramRoute(api, service.registry);
    if (settings.playground) checkRoute(api, service);
  });
  return app;
}

function createService(settings: Settings, log: FastifyBaseLogger): Service {
  const files = settings.grammarDir === undefined ? [] : readGrammarFiles(settings.grammarDir);
  const entries = grammarEntries(files);
  // The first thread loads while the registry is verified.
  const workers = new Workers(settings, files, log);
  const registry = createRegistry(entries);
  const memory = new Memory(settings);
  const metrics = createMetrics([...registry.keys()], {
    inflightBytes: () => memory.bodies.used,
    workersBusy: () => workers.busy,
  });
  if (settings.maxInflightBytes < settings.maxBodyBytes) {
    log.warn("MAX_INFLIGHT_BYTES is below MAX_BODY_BYTES, so the largest bodies will always be refused as overloaded");
  }
  if (settings.grammarDir !== undefined && files.length === 0) log.warn("GRAMMAR_DIR has no file named <name>.peggy");
  return { settings, registry, memory, workers, metrics };
}

function createFastify(settings: Settings, log: FastifyBaseLogger, traffic: Traffic): FastifyInstance {
  const { requestTimeoutMs } = settings;
  return Fastify({
    // Each exchange writes its own line, with its id, so requests need no loggers of their own.
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    childLoggerFactory: (logger) => logger,
    genReqId: requestId,
    requestTimeout: requestTimeoutMs,
    http: {
      requestTimeout: requestTimeoutMs,
      headersTimeout: requestTimeoutMs,
      connectionsCheckingInterval: checkEveryMs(settings),
      requireHostHeader: false,
    },
    // Without the next four, Fastify would answer in its own format.
    clientErrorHandler: (error, socket) => traffic.onClientError(error, socket),
    frameworkErrors: (error, request, reply) => {
      traffic.open(reply);
      handleError(error, request);
    },
    return503OnClosing: false,
    routerOptions: { maxParamLength: maxHeaderSize },
    // This would also cut the drain short.
    pluginTimeout: 0,
  });
}
