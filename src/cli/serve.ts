import closeWithGrace from "close-with-grace";
import type { FastifyInstance } from "fastify";
import { buildApp } from "../server/index.ts";
import { finishLog } from "../server/log.ts";
import { readEnvironment, SettingError } from "../server/settings.ts";
import { UsageError } from "./exit.ts";
import { stopObeyingSignals } from "./signals.ts";
import { tuneMemory } from "./tune-memory.ts";

/** How long the last lines of the log may wait for a reader. */
const LOG_PATIENCE_MS = 2000;

/** `totalparse serve`. The process ends after a signal, once the requests under way are answered. */
export async function serve(): Promise<void> {
  try {
    await listen(readEnvironment(process.env));
  } catch (error) {
    throw error instanceof SettingError ? new UsageError(error.message) : error;
  }
}

async function listen({ settings, host, port }: ReturnType<typeof readEnvironment>): Promise<void> {
  tuneMemory();
  const app = buildApp(settings);
  await app.ready();
  // Every wait of a request is bounded, so closing needs no time limit of its own.
  const grace = closeWithGrace({ delay: false, logger: app.log }, async ({ signal, err }) => {
    if (err) app.log.fatal({ err }, "shutting down");
    else app.log.info({ signal }, "shutting down");
    await app.close();
    await finishLog(LOG_PATIENCE_MS);
  });
  stopObeyingSignals();
  try {
    await bind(app, host, port);
  } catch (error) {
    grace.uninstall();
    throw new SettingError(`HOST and PORT cannot be listened on: ${(error as Error).message}`);
  }
}

async function bind(app: FastifyInstance, host: string, port: number): Promise<void> {
  try {
    // For "localhost" Fastify would open a second server, without the first one's handlers.
    await app.listen({ host: host === "localhost" ? "127.0.0.1" : host, port });
  } catch (error) {
    // "::" means every address of both families, so on a machine without IPv6 it means those of IPv4.
    const { code } = error as NodeJS.ErrnoException;
    if (host !== "::" || (code !== "EAFNOSUPPORT" && code !== "EADDRNOTAVAIL")) throw error;
    await app.listen({ host: "0.0.0.0", port });
  }
}
