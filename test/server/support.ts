// These tests run the build: they start many threads and processes, and each would have to compile the source again.
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { buildApp } from "../../dist/server/index.js";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
/** The V8 options that test/run.js gave to this process. */
export const TUNING = process.execArgv.filter((option) => option !== "--enable-source-maps");
export const INFLIGHT = "totalparse_inflight_bytes";
export const ACCEPTED = 'totalparse_parses_total{grammar="json",outcome="accepted"}';

/** An app on a loopback port, closed when the test ends. */
export async function serve(t, settings = {}) {
  const app = buildApp({ logLevel: "silent", workers: 1, ...settings });
  await app.listen({ host: "127.0.0.1", port: 0 });
  t.teardown(() => {
    app.server.closeAllConnections();
    return app.close();
  });
  return client(app.server.address().port);
}

/** `totalparse serve` in a process of its own, for signals, logs and faults. */
export async function spawnServer(t, env = {}, nodeArgs = [], wrapper = []) {
  const [command, ...args] = [...wrapper, process.execPath, ...TUNING, ...nodeArgs, CLI, "serve"];
  const child = spawn(command, args, { env: { PORT: "0", WORKERS: "1", ...env } });
  t.teardown(() => child.kill("SIGKILL"));
  const exited = once(child, "close").then(([status]) => status);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const [, port] = await until(() => /listening at http:\/\/\S+:(\d+)/.exec(output));
  const log = () => output.split("\n").slice(0, -1);
  return { child, exited, log: () => log().map((line) => JSON.parse(line)), ...client(Number(port)) };
}

function client(port) {
  const request = (method, path, body, headers = {}) =>
    new Promise((resolve, reject) => {
      const sent = http.request({ host: "127.0.0.1", port, method, path, headers, agent: false }, async (reply) => {
        const chunks = await reply.toArray().catch(reject);
        resolve(chunks && toReply(reply.statusCode, reply.headers, Buffer.concat(chunks).toString()));
      });
      sent.on("error", reject).end(body);
    });
  const get = (path, headers) => request("GET", path, undefined, headers);
  const metric = async (series) => {
    const lines = (await get("/metrics")).text.split("\n");
    return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length));
  };
  return {
    port,
    request,
    get,
    parse: (grammar, body, headers) => request("POST", `/parse/${grammar}`, body, headers),
    check: (body, headers) => request("POST", "/check", JSON.stringify(body), headers),
    connect: (first) => connect(port, first),
    metric,
    /** Waits until the series has this value. */
    reaches: (series, value) => until(async () => (await metric(series)) === value),
  };
}

const toReply = (status, headers, text) => ({
  status,
  headers,
  text,
  get json() {
    return JSON.parse(text);
  },
});

/** A bare socket, for what an HTTP client would not send. `closed` gives every reply that came. */
function connect(port, first = "") {
  const socket = net.connect(port, "127.0.0.1").on("error", () => {});
  let received = "";
  socket.setEncoding("latin1").on("data", (chunk) => (received += chunk));
  socket.write(first);
  const closed = new Promise((resolve) => socket.on("close", () => resolve(splitReplies(received))));
  return { socket, closed, received: () => received };
}

function splitReplies(text) {
  const replies = [];
  for (let rest = text; rest; ) {
    const end = rest.indexOf("\r\n\r\n");
    const [first, ...lines] = rest.slice(0, end).split("\r\n");
    const headers = Object.fromEntries(lines.map((line) => line.split(": ")).map(([k, v]) => [k.toLowerCase(), v]));
    const next = end + 4 + Number(headers["content-length"] ?? 0);
    replies.push(toReply(Number(first.split(" ")[1]), headers, rest.slice(end + 4, next)));
    rest = rest.slice(next);
  }
  return replies;
}

export const head = (path, ...headers) => [`POST ${path} HTTP/1.1`, "Host: test", ...headers, "", ""].join("\r\n");

export const post = (path, body, ...headers) => head(path, `Content-Length: ${body.length}`, ...headers) + body;

/** A JSON document of exactly this size. */
export const jsonOf = (bytes, letter = "x") => `"${letter.repeat(bytes - 2)}"`;

/** Enough bytes that no grammar parses them on the event loop. */
export const COSTLY = 3_000_000;

/** Asks less and less often, since asking takes time from what it waits for. */
export async function until(condition) {
  for (let pause = 10, end = Date.now() + 30_000; Date.now() < end; pause = Math.min(pause + 10, 80)) {
    const value = await condition();
    if (value) return value;
    await sleep(pause);
  }
  throw new Error(`never true: ${condition}`);
}

export function isProblem(t, reply, status, code, detail = /./) {
  t.match(
    { status: reply.status, headers: reply.headers, body: reply.json },
    {
      status,
      headers: { "content-type": /^application\/problem\+json/, "x-request-id": /./ },
      body: { type: `urn:totalparse:error:${code}`, title: /./, status, code, detail },
    },
    `${status} ${code} ${detail}`,
  );
}
