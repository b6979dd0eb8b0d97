import http from "node:http";
import { isDeepStrictEqual } from "node:util";
import { HOST, type Reply, send } from "./replica.ts";
import type { Case } from "./requests.ts";

export type Failure = { kind: "lost" | "status 500" | "wrong answer"; detail: string };

const agent = new http.Agent({ keepAlive: true });

/** Sends one request, and says what is wrong with its answer, if anything is. */
export async function attempt(port: number, id: string, request: Case): Promise<Failure | undefined> {
  if (typeof request.expect === "string") return void (await hangUp(port, request));
  let reply: Reply;
  try {
    reply = await send(port, request.path, request.body, {
      agent,
      headers: { ...request.headers, "x-request-id": id },
    });
  } catch (error) {
    return { kind: "lost", detail: String(error) };
  }
  if (reply.headers["x-request-id"] === id && isExpected(reply, request.expect)) return undefined;
  const kind = reply.status === 500 ? "status 500" : reply.status > 500 ? "lost" : "wrong answer";
  return { kind, detail: `${reply.status} ${reply.body.toString("utf8", 0, 300)}` };
}

function isExpected({ status, body }: Reply, expect: Exclude<Case["expect"], string>): boolean {
  try {
    const { value, code, errors } = JSON.parse(body.toString());
    if ("value" in expect) return status === 200 && isDeepStrictEqual(value, expect.value);
    const located = expect.offset === undefined || errors[0].offset === expect.offset;
    return status === expect.status && code === expect.code && located;
  } catch {
    return false;
  }
}

/** Sends half the body or all of it, waits just long enough for a replica to start on it, and closes the connection. */
function hangUp(port: number, { path, body, expect }: Case): Promise<unknown> {
  const bytes = Buffer.from(body);
  const headers = { "content-length": bytes.length };
  const request = http.request({ host: HOST, port, path, method: "POST", headers, agent: false });
  const part = expect === "hang up in the body" ? bytes.subarray(0, bytes.length >> 1) : bytes;
  request.write(part, () => setTimeout(() => request.destroy(), 5));
  return new Promise((resolve) => request.on("error", resolve).on("close", resolve));
}
