import closeWithGrace from "close-with-grace";
import { buildApp } from "../server/index.ts";
import { readEnvironment, SettingError } from "../server/settings.ts";
import { UsageError } from "./exit.ts";
import { tuneMemory } from "./tune-memory.ts";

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
  });
  try {
    // For "localhost" Fastify would open a second server, without the first one's handlers.
    await app.listen({ host: host === "localhost" ? "127.0.0.1" : host, port });
  } catch (error) {
    grace.uninstall();
    throw new SettingError(`HOST and PORT cannot be listened on: ${(error as Error).message}`);
  }
}
