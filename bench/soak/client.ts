import http from "node:http";
import { isDeepStrictEqual } from "node:util";
import { gunzipSync } from "node:zlib";
import { HOST, type Reply, send } from "./replica.ts";
import type { Answer, Case } from "./requests.ts";

export type Failure = { kind: "lost" | "status 500" | "wrong answer"; detail: string };

const agent = new http.Agent({ keepAlive: true });

/** The proxy compresses every reply of this size or more, for a client that asks. */
const COMPRESSED_FROM = 1024;

/** Sends one request, and says what is wrong with its answer, if anything is. */
export async function attempt(port: number, id: string, request: Case, gzip = false): Promise<Failure | undefined> {
  if (typeof request.expect === "string") return void (await hangUp(port, request));
  const headers = { ...request.headers, "x-request-id": id, ...(gzip && { "accept-encoding": "gzip" }) };
  let reply: Reply;
  try {
    reply = await send(port, request.path, request.body, { agent, headers });
    if (reply.headers["content-encoding"] === "gzip") reply.body = gunzipSync(reply.body);
    else if (gzip && reply.status === 200 && reply.body.length >= COMPRESSED_FROM)
      return { kind: "wrong answer", detail: "the reply was not compressed" };
  } catch (error) {
    return { kind: "lost", detail: String(error) };
  }
  if (reply.headers["x-request-id"] === id && isExpected(reply, request.expect)) return undefined;
  const kind = reply.status === 500 ? "status 500" : reply.status > 500 ? "lost" : "wrong answer";
  return { kind, detail: `${reply.status} ${reply.body.toString("utf8", 0, 300)}` };
}

function isExpected({ status, body }: Reply, expect: Answer): boolean {
  try {
    const { value, rejects, code, errors } = JSON.parse(body.toString());
    const lines = rejects?.map(({ line }: { line: number }) => line);
    if ("value" in expect) return status === 200 && isDeepStrictEqual([value, lines], [expect.value, expect.rejects]);
    const located = expect.offset === undefined || errors[0].offset === expect.offset;
    return status === expect.status && code === expect.code && located;
  } catch {
    return false;
  }
}

/** Begins a POST of `length` bytes on a connection of its own. */
export const begin = (port: number, path: string, length: number): http.ClientRequest =>
  http
    .request({ host: HOST, port, path, method: "POST", headers: { "content-length": length }, agent: false })
    .on("error", () => {});

/** Closes the connection just after a replica has started on the body, or on the reply. */
function hangUp(port: number, { path, body, expect }: Case): Promise<unknown> {
  const bytes = Buffer.from(body);
  const request = begin(port, path, bytes.length);
  const part = expect === "hang up in the body" ? bytes.subarray(0, -100) : bytes;
  if (expect === "hang up in the reply") request.end(bytes).on("response", () => request.destroy());
  else request.write(part, () => setTimeout(() => request.destroy(), 5));
  return new Promise((resolve) => request.on("close", resolve));
}
