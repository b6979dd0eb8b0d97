import { writeCompiled } from "../compile/compiled-json.ts";
import { interpretJson } from "../output/interpret-json.ts";
import { JsonBuffer, type OutputOptions, requireRoom } from "../output/json-buffer.ts";
import { isComputed } from "../output/script.ts";
import { ROOT, type Tape } from "../output/tape.ts";

export interface WriteOptions extends OutputOptions {
  /** How deep templates may nest, for trees that clients walk by recursion. */
  maxTreeDepth?: number;
}

/** The value on the tape as JSON, with no JavaScript value in between except under a call. It may be a view of the text. */
export function writeJson(tape: Tape, options: WriteOptions): Uint8Array {
  if (tape.kindOf(ROOT) === "verbatim") {
    requireRoom(tape.endOf(ROOT) - tape.startOf(ROOT), options);
    return tape.text.subarray(tape.startOf(ROOT), tape.endOf(ROOT));
  }
  const out = new JsonBuffer(options, tape.text.length + 2 * tape.length + 16);
  writeValue(out, tape, ROOT, "value", options.maxTreeDepth);
  return out.finish();
}

/** Adds one entry's JSON to a buffer. With the form `text`, a string is written without its quotes. */
export function writeValue(
  out: JsonBuffer,
  tape: Tape,
  entry: number,
  form: "value" | "text" = "value",
  maxTreeDepth = Infinity,
): void {
  if (!isComputed(tape.shapeOf(entry)) && writeCompiled(out, tape, entry, form, maxTreeDepth)) return;
  interpretJson(out, tape, entry, form, maxTreeDepth);
}
