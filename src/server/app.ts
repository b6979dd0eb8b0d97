import { maxHeaderSize } from "node:http";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";
import { leaveBodiesUnread } from "./body/read-body.ts";
import { diagramRoute } from "./diagram/route.ts";
import { requireKey } from "./http/api-keys.ts";
import { allowOrigins } from "./http/cors.ts";
import { handleError, notFound } from "./http/errors.ts";
import { requestId } from "./http/exchange.ts";
import { requireOneHost } from "./http/host.ts";
import { waitInLine } from "./http/pipelining.ts";
import { checkEveryMs, Traffic } from "./http/traffic.ts";
import { createLog } from "./log.ts";
import { measure } from "./metrics/measure.ts";
import { Metrics } from "./metrics/metrics.ts";
import { checkRoute } from "./routes/check.ts";
import { docsRoutes } from "./routes/docs.ts";
import { grammarRoutes } from "./routes/grammars.ts";
import { parseRoute } from "./routes/parse.ts";
import { playgroundRoutes } from "./routes/playground.ts";
import { statusRoutes } from "./routes/status.ts";
import { createService } from "./service.ts";
import { resolveSettings, type Settings } from "./settings.ts";
import { examplesOf, warmUp } from "./workers/warm-up.ts";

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
  const metrics = new Metrics();
  const log = createLog(settings.logLevel, () => metrics.droppedLogLine());
  const service = createService(settings, metrics, log);
  const traffic = new Traffic(settings, metrics);
  const app = createFastify(settings, log, traffic);

  traffic.watch(app);
  measure(app, service);
  if (settings.corsOrigins.length > 0) allowOrigins(app, settings.corsOrigins);
  app.decorateRequest("exchange", null);
  app.setErrorHandler(handleError);
  app.setNotFoundHandler((request) => handleError(notFound(request), request));
  app.addHook("onRequest", (request, reply, done) => {
    const exchange = traffic.open(reply);
    if (exchange.interruption) throw exchange.interruption;
    requireOneHost(request.raw);
    // Refused here, since Fastify would first read the body, and find fault with that.
    if (request.is404) throw notFound(request);
    // A POST waits for its turn later, once its body is in and counted.
    if (!exchange.pipelined || request.method === "POST") return done();
    request.raw.resume();
    waitInLine(exchange, settings.requestTimeoutMs).then(() => done(), done);
  });
  app.addHook("onReady", async () => {
    const examples = examplesOf(service.registry.values());
    warmUp(service.registry, examples);
    await service.workers.threads.ready(examples);
  });
  app.addHook("preClose", () => traffic.drain(app.server));
  app.addHook("onClose", () => service.workers.threads.close());

  statusRoutes(app, traffic, metrics);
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

function createFastify(settings: Settings, log: FastifyBaseLogger, traffic: Traffic): FastifyInstance {
  const { requestTimeoutMs } = settings;
  return Fastify({
    // Each exchange writes its own line, with its id, so requests need no loggers of their own.
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    childLoggerFactory: (logger) => logger,
    genReqId: requestId,
    keepAliveTimeout: settings.keepAliveMs,
    http: {
      // Node times a request's head. Its body's time depends on its size, so `Connection` keeps that.
      requestTimeout: 0,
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
