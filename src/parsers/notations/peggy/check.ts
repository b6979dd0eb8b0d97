import {
  type Certificate,
  type Definition,
  type Diagnostic,
  locate,
  Meter,
  outline,
  recognize,
  show,
  TooLarge,
  toText,
  verify,
} from "../../../core/index.ts";
import type { Context } from "../../document/entry.ts";
import { toReading } from "../../document/read.ts";
import { STEP_BUDGET } from "./limits.ts";
import { load } from "./load.ts";

/** Plain data, so that it can leave a worker. */
export type Check =
  | { kind: "unsound"; errors: Diagnostic[] }
  | { kind: "sound"; certificate: Certificate; ebnf: string; rules?: Definition[]; result?: Trial }
  | { kind: "too_costly"; errors: Diagnostic[] }
  | { kind: "too_large"; limit: "output"; detail: string };

type Trial = { ok: true; json: Uint8Array } | { ok: false; errors: Diagnostic[] };

/** Verifies a stranger's grammar and tries it on an input, in bounded time. No code is generated, and nothing is kept. */
export function checkGrammar(
  source: string,
  input: string | undefined,
  limits: Pick<Context, "maxDepth" | "maxOutputBytes">,
  withRules = false,
): Check {
  const loaded = load(source);
  if (!loaded.ok) return { kind: "unsound", errors: loaded.errors };
  const { parser } = loaded;
  const rules = withRules && { rules: outline(parser) };
  const sound = { kind: "sound", certificate: verify(parser), ebnf: show(parser), ...rules } as const;
  if (input === undefined) return sound;

  // As in a served document, a byte-order mark is not part of the text.
  const { text, fault } = toText(input.replace(/^\ufeff/, ""));
  const run = { maxDepth: limits.maxDepth, engine: "interpreted", meter: new Meter(STEP_BUDGET) } as const;
  try {
    const reading = toReading(fault ? { ok: false, fault } : recognize(parser, text, run), text, limits, []);
    if (reading.ok) return { ...sound, result: { ok: true, json: reading.json } };
    const errors = locate(text, reading.faults);
    return errors[0].code === "too_costly"
      ? { kind: "too_costly", errors }
      : { ...sound, result: { ok: false, errors } };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return { kind: "too_large", limit: "output", detail: error.message };
  }
}
