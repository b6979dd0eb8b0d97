import assert from "node:assert/strict";
import http from "node:http";
import { freePort, HOST, type Server, send, startReplica, startServer } from "../soak/replica.ts";
import { documentsFor, FOLDER } from "./grammar-files.ts";
import type { Input } from "./inputs.ts";
import { figure, median, ratio, size, table } from "./measure.ts";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 5;
const ROUND_MS = 800;

const item = (id: number) => ({
  id,
  sku: `AB-${1000 + id}`,
  title: "Oak shelf, 80 cm",
  price: 19.5 + id,
  tags: ["home"],
});
const small: Input = {
  name: "small.json",
  grammar: "json",
  bytes: Buffer.from(JSON.stringify([...Array(12).keys()].map(item))),
};

/** The server's CPU milliseconds a request. Small requests come from 16 connections at once. */
async function cost(server: Server, { grammar, bytes }: Input, agent: http.Agent): Promise<number> {
  const [before, until] = [server.cpuMs(), performance.now() + ROUND_MS];
  let count = 0;
  const client = async (): Promise<void> => {
    for (; performance.now() < until; count++)
      assert.equal((await send(server.port, `/parse/${grammar}`, bytes, { agent })).status, 200);
  };
  await Promise.all(Array.from({ length: bytes.length < 10_000 ? 16 : 1 }, client));
  return (server.cpuMs() - before) / count;
}

export async function serverCpu(inputs: Input[], match: string): Promise<void> {
  const ours = await startReplica(await freePort(), { LOG_LEVEL: "warn", GRAMMAR_DIR: FOLDER });
  const port = await freePort();
  const plain = await startServer(port, [process.execPath, ...process.execArgv, "bench/speed/plain-server.ts"], {
    HOST,
    PORT: String(port),
  });
  const agent = new http.Agent({ keepAlive: true });
  const row = table("Server CPU a request, ms", [
    "Input",
    "Size",
    "totalparse",
    "Fastify with the fastest peer",
    "Against it",
  ]);
  for (const input of [small, ...inputs, ...documentsFor(match)]) {
    const rounds: number[][] = [];
    while (rounds.length < WARM_UP_ROUNDS + ROUNDS)
      rounds.push([await cost(ours, input, agent), await cost(plain, input, agent)]);
    const [ms, theirs] = [0, 1].map((side) => median(rounds.slice(WARM_UP_ROUNDS).map((round) => round[side])));
    row(input.name, size(input.bytes), figure(ms), figure(theirs), `**${ratio(theirs / ms)}**`);
  }
  agent.destroy();
  await Promise.all([ours.stop(), plain.stop()]);
}
