import { streamEnvelope } from "../reply/stream.ts";
import type { Service } from "../service.ts";
import type { OpenFile } from "../spool/file.ts";
import { type Crew, checkInTurns, writeInTurns } from "../spool/passes.ts";
import { roundMs } from "../workers/jobs.ts";
import { conclude, envelopeOf, type ParseRequest, typeOf } from "./request.ts";

/** Checks a spooled document to its end, so that the status is true, and then writes the reply as it is read. */
export async function parseOnDisk(request: ParseRequest, file: OpenFile, service: Service): Promise<void> {
  const { exchange, options, charset, formEncoded, ndjson } = request;
  const crew = crewFor(request, file, service);
  const checked = await checkInTurns(crew, options, { charset, formEncoded });
  const skips = options.errors === "skip";
  const verdict = skips || ndjson ? checked.verdict : { ...checked.verdict, counts: undefined };
  const closing = conclude(request, verdict, roundMs(checked.ms), service);
  // Replies under way cannot be refused any more, so new ones give way.
  service.memory.replies.check(0);

  const json = writeInTurns(crew, checked, ndjson ? "ndjson" : "value");
  const list = closing.meta.rejected ? writeInTurns(crew, checked, "rejects") : "[]";
  const rejects = skips ? list : undefined;
  await streamEnvelope(exchange, typeOf(request), envelopeOf(request, json, rejects, closing));
}

/** Each turn joins the back of the workers' queue, so other requests never wait for more than one. */
function crewFor({ exchange, lease, entry }: ParseRequest, file: OpenFile, service: Service): Crew {
  const { settings, memory, workers } = service;
  const job = {
    kind: "turn",
    grammar: entry.name,
    maxDepth: settings.maxDepth,
    maxRecordBytes: settings.maxBodyBytes,
  } as const;
  return {
    async take(pass) {
      if (exchange.interruption) throw exchange.interruption;
      const { result, slab } = await workers.run({ ...job, pass }, file, exchange, lease);
      const bytes = result.output.reduce((sum, { length }) => sum + length, 0);
      lease.countReply(bytes);
      const free = (): void => {
        lease.countReply(-bytes);
        if (slab) lease.free(new Uint8Array(slab));
      };
      return { ...result, free };
    },
    hasRoom: (ahead) =>
      ahead < settings.workers &&
      workers.queue.busy < settings.workers &&
      memory.replies.used < memory.replies.limit / 2,
  };
}
