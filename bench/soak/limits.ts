// What the proxy and the replicas do together at a limit.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt, begin } from "./client.ts";
import { metric, type Server } from "./replica.ts";
import { type Case, csv, LIMITS, upload } from "./requests.ts";

const BURST = 20;

/** Whether a gauge comes to satisfy `holds` within 20 s. */
export async function settles(replica: Server, gauge: string, holds: (value: number) => boolean): Promise<boolean> {
  for (const end = Date.now() + 20_000; Date.now() < end; await sleep(50))
    if (holds(await metric(replica, gauge))) return true;
  return false;
}

/**
 * Fills every spool with uploads that never end. Each further upload must then get the service's own 503, never a 502,
 * while small requests are still answered. Once the uploads hang up, the room must be back. Gives what went wrong.
 */
export async function fillSpools(proxy: Server, replicas: Server[]): Promise<string[]> {
  const problems: string[] = [];
  const ask = async (when: string, request: Case): Promise<void> => {
    const failure = await attempt(proxy.port, "spool", request);
    if (failure) problems.push(`${when}: ${failure.detail}`);
  };
  const awaitSpools = async (state: string, holds: (bytes: number) => boolean): Promise<void> => {
    for (const replica of replicas)
      if (!(await settles(replica, "totalparse_spool_bytes", holds))) problems.push(`a spool did not become ${state}`);
  };

  const { MAX_BODY_BYTES, MAX_UPLOAD_BYTES, MAX_SPOOL_BYTES } = LIMITS;
  const allButTheEnd = Buffer.alloc(MAX_UPLOAD_BYTES - 4, "1,2\n");
  const held = replicas.flatMap(({ port }) =>
    Array.from({ length: MAX_SPOOL_BYTES / MAX_UPLOAD_BYTES }, () => begin(port, "/parse/csv", MAX_UPLOAD_BYTES)),
  );
  for (const request of held) request.write(allButTheEnd);
  await awaitSpools("full", (bytes) => bytes > MAX_SPOOL_BYTES - MAX_BODY_BYTES);

  for (let n = 0; n < BURST; n++) {
    await ask("an upload to a full spool", { ...upload(n), expect: { status: 503, code: "overloaded" } });
    await ask("a small request beside a full spool", csv(n, 10));
  }
  for (const request of held) request.destroy();
  await awaitSpools("empty", (bytes) => bytes === 0);
  await ask("an upload after a full spool", upload(0));
  return [...new Set(problems)];
}

/** A body past the proxy's own limit is refused in the service's form. Only its head is sent. */
export async function exceedProxy({ port }: Server): Promise<string[]> {
  const request = begin(port, "/parse/csv", 2 ** 40);
  request.flushHeaders();
  const [reply] = await once(request, "response");
  const text = Buffer.concat(await reply.toArray()).toString();
  request.destroy();
  const isProblem = reply.statusCode === 413 && reply.headers["content-type"] === "application/problem+json";
  return isProblem && JSON.parse(text).code === "too_large" ? [] : [`past the proxy's limit: ${text}`];
}
