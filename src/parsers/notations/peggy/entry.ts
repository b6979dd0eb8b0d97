import { Type } from "@sinclair/typebox";
import {
  type Diagnostic,
  decode,
  printable,
  readValue,
  recognize,
  requireRoom,
  type Tape,
  TooLarge,
  valueSchemaOf,
  verify,
  writeJson,
} from "../../../core/index.ts";
import type { Context, Entry } from "../../document/entry.ts";
import { chargeForBuilding, costPerByte } from "./cost.ts";
import { readableSample } from "./example.ts";
import { type Loaded, type LoadOptions, load } from "./load.ts";
import { once } from "./once.ts";
import { trustedJson } from "./trusted/json.ts";

export interface EntryOptions extends LoadOptions {
  /** For a stranger's grammar: generate no code, and charge all the work to the meter. */
  interpreted?: boolean;
}

/** Serves a grammar file under a name. Only `read` runs trusted code. */
export function grammarFileEntry(
  name: string,
  source: Uint8Array,
  options: EntryOptions = {},
): { ok: true; entry: Entry } | { ok: false; errors: Diagnostic[] } {
  const loaded = load(source, options);
  return loaded.ok ? { ok: true, entry: servedAs(name, loaded, options) } : loaded;
}

export function servedAs(name: string, loaded: Loaded & { ok: true }, options: EntryOptions = {}): Entry {
  const { parser, leansLeft } = loaded;
  const trusted = verify(parser).code === "trusted";

  function jsonOf(tape: Tape, context: Context): Uint8Array {
    if (trusted) {
      const json = trustedJson(readValue(tape), context.maxDepth);
      requireRoom(json.length, context);
      return json;
    }
    if (options.interpreted && context.meter) chargeForBuilding(tape, context.meter);
    // Other recursion is limited as it is recognized. A left-recursive rule is a loop, which could build any depth.
    return writeJson(tape, leansLeft ? { ...context, maxTreeDepth: context.maxDepth } : context);
  }

  // Workers never ask for these.
  const example = once(() => readableSample(parser));
  const valueSchema = once(() => valueSchemaOf(parser));
  const warnings = once(loaded.findWarnings);
  return {
    name,
    description: openingComment(loaded.text) ?? `The grammar in ${name}.peggy.`,
    get example() {
      return example();
    },
    get valueSchema() {
      return valueSchema();
    },
    get warnings() {
      return warnings();
    },
    ...(trusted && { trusted }),
    options: Type.Object({}),
    variants: [parser],
    costPerByte: costPerByte(parser),
    read(text, _options, context) {
      const result = recognize(parser, text, options.interpreted ? { ...context, engine: "interpreted" } : context);
      if (!result.ok) return { ok: false, faults: [result.fault] };
      try {
        return { ok: true, json: jsonOf(result.tape, context) };
      } catch (error) {
        // A value that is built in JavaScript can outgrow a string before the limit on output has seen any of it.
        if (error instanceof RangeError && error.message === "Invalid string length")
          throw new TooLarge("output", "the result would be larger than JavaScript's longest string");
        throw error;
      } finally {
        result.tape.release();
      }
    },
  };
}

/** The file's first line, if that is a `//` comment with words in it. */
function openingComment(text: Uint8Array): string | undefined {
  const line = /^\/\/+([^\r\n]*\p{L}[^\r\n]*)/u.exec(decode(text, 0, 300))?.[1];
  return line && printable(line).trim();
}
