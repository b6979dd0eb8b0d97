// What a team would write instead: Fastify around the fastest peer for each format.
import Fastify from "fastify";
import { tuneMemory } from "../../dist/cli/tune-memory.js";
import { RACES } from "./contenders.ts";
import { NAMES, withPeggy } from "./grammar-files.ts";

// So that the parsers are compared, and not the settings of the two processes.
tuneMemory();

const app = Fastify({ bodyLimit: 32 * 2 ** 20 });
app.removeAllContentTypeParsers();
app.addContentTypeParser("*", { parseAs: "buffer" }, async (_request, body) => body);
app.get("/ready", async () => "ok");
for (const { grammar, peers } of RACES.filter(({ options }) => !options)) {
  const [read] = Object.values(peers);
  app.post(`/parse/${grammar}`, (request) => ({ value: read(String(request.body)) }));
}
for (const name of NAMES) {
  const { parse } = withPeggy(name);
  app.post(`/parse/${name}`, (request) => ({ value: parse(String(request.body)) }));
}
await app.listen({ host: process.env.HOST, port: Number(process.env.PORT) });
