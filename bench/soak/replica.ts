import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";

export const HOST = "127.0.0.1";

export interface Reply {
  status: number;
  headers: http.IncomingHttpHeaders;
  body: Buffer;
}

/** Sends one request. Without a body it is a GET. */
export function send(
  port: number,
  path: string,
  body?: Uint8Array | string,
  options: http.RequestOptions = {},
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const method = body === undefined ? "GET" : "POST";
    const request = http.request({ host: HOST, port, path, method, timeout: 120_000, ...options }, (reply) => {
      const chunks: Buffer[] = [];
      reply.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
      reply.on("end", () =>
        resolve({ status: reply.statusCode ?? 0, headers: reply.headers, body: Buffer.concat(chunks) }),
      );
    });
    request.on("timeout", () => request.destroy(new Error("no answer in time"))).on("error", reject);
    request.end(body);
  });
}

/** Any free port, or the one wanted. If that is taken it throws, so that no load is sent to a stranger. */
export async function freePort(wanted = 0): Promise<number> {
  const server = net.createServer().listen(wanted, HOST);
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

export interface Server {
  port: number;
  running(): boolean;
  /** Resident memory in MiB, now (`VmRSS`) or at its peak (`VmHWM`). Linux only. */
  memory(kind: "VmRSS" | "VmHWM"): number;
  /** CPU time so far, of all its threads. Linux only. */
  cpuMs(): number;
  /** The paths of its open files. Linux only. */
  openFiles(): string[];
  /** Sends SIGTERM, and gives the exit status. */
  stop(): Promise<number | null>;
}

/** Starts a program that ends when this process does, and waits until `/ready` on its port says 200. */
export async function startServer(port: number, [program, ...args]: string[], env: NodeJS.ProcessEnv): Promise<Server> {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ["ignore", "ignore", "inherit"] });
  await once(child, "spawn");
  const exited = once(child, "exit");
  const end = (): boolean => child.kill();
  process.once("exit", end);
  child.once("exit", () => process.off("exit", end));
  const running = (): boolean => child.exitCode === null && child.signalCode === null;
  const deadline = Date.now() + 60_000;
  while ((await send(port, "/ready", undefined, { agent: false }).catch(() => undefined))?.status !== 200) {
    if (!running() || Date.now() > deadline) throw new Error(`${program} did not start`);
    await sleep(100);
  }
  return {
    port,
    running,
    memory: (kind) => Number(readFileSync(`/proc/${child.pid}/status`, "utf8").match(`${kind}:\\s*(\\d+)`)?.[1]) / 1024,
    cpuMs: () => {
      const [user, system] = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11);
      return 10 * (Number(user) + Number(system));
    },
    openFiles: () =>
      readdirSync(`/proc/${child.pid}/fd`).flatMap((fd) => {
        try {
          return readlinkSync(`/proc/${child.pid}/fd/${fd}`);
        } catch {
          // It was closed after it was listed.
          return [];
        }
      }),
    stop: async () => {
      child.kill();
      return (await exited)[0];
    },
  };
}

/** Starts the built service. */
export const startReplica = (port: number, settings: NodeJS.ProcessEnv): Promise<Server> =>
  startServer(port, [process.execPath, "dist/cli.js", "serve"], { ...settings, HOST, PORT: String(port) });

/** The value of a metric that has no labels. */
export async function metric({ port }: Server, name: string): Promise<number> {
  const text = (await send(port, "/metrics", undefined, { agent: false })).body.toString();
  const value = text.match(new RegExp(`^${name} (.*)`, "m"))?.[1];
  if (value === undefined) throw new Error(`there is no metric ${name}`);
  return Number(value);
}

/** A folder that is removed when this process ends. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(`${tmpdir()}/totalparse-bench-`);
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

// Dying of a signal would skip the exit handlers, and leave the servers running.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
