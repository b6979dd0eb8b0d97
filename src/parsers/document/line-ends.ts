import { type Parser, recognize } from "../../core/index.ts";
import type { Context, Note, Reading } from "./entry.ts";

const ADVICE =
  "The text has no line ends, so `curl -d @file` may have stripped them. Send it with `--data-binary @file`.";

export const LINE_ENDS_STRIPPED: Note = { code: "line_ends_stripped", message: ADVICE };

/** Adds the advice on `curl -d` to a reading. */
function withLineEndsAdvice(reading: Reading): Reading {
  if (reading.ok) return { ...reading, notes: [LINE_ENDS_STRIPPED, ...(reading.notes ?? [])] };
  return { ...reading, faults: reading.faults.map((fault) => ({ ...fault, hint: ADVICE })) };
}

/** Without its line ends, a text loses everything after its first line comment. This says so. */
export function checkLastComment(reading: Reading, grammar: Parser, text: Uint8Array, context: Context): Reading {
  if (!context.lineEndsStripped) return reading;
  // Only a comment swallows one more quote without any effect.
  const longer = Buffer.concat([text, Buffer.from('"')]);
  const again = recognize(grammar, longer, context);
  if (again.ok) again.tape.release();
  const inComment = reading.ok
    ? again.ok
    : !again.ok && again.fault.offset === longer.length && again.fault.openedAt === reading.faults[0].openedAt;
  return inComment ? withLineEndsAdvice(reading) : reading;
}
