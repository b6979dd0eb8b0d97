import { breakOff } from "../http/break-off.ts";
import { asProblem } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Turn } from "../workers/turn.ts";
import type { Envelope } from "./envelope.ts";
import { beginReply, writeAll } from "./send.ts";

/**
 * Sends a 200 whose JSON is written as the caller reads it. Its head waits for the first turn, so that a refusal can
 * still be sent until then. After that, a failure can only break the reply off, which every client notices.
 */
export async function streamEnvelope(
  exchange: Exchange,
  type: string,
  envelope: Envelope<AsyncIterable<Turn>>,
): Promise<void> {
  const { raw, request } = exchange.reply;
  const texts: string[] = [];
  let begun = false;
  try {
    for (const part of envelope) {
      if (typeof part === "string") {
        texts.push(part);
        continue;
      }
      for await (const { output } of part) {
        if (!begun) beginReply(exchange, type);
        begun = true;
        if (output.length > 0 && !(await writeAll(exchange, [...texts.splice(0), ...output]))) return;
      }
    }
    if (await writeAll(exchange, texts)) raw.end();
  } catch (error) {
    if (!begun) throw error;
    if (!exchange.closed) exchange.code = asProblem(error, request).code;
    breakOff(exchange.reply);
  }
}
