import { type Parser, type Recognition, recognize, writeJson } from "../../core/index.ts";
import type { Context, Reading } from "./entry.ts";
import { type Hint, withHint } from "./hints.ts";

/** The usual way from text to reply: the grammar's own value, or its error with a hint. */
export function readWith(
  grammar: Parser,
  text: Uint8Array,
  context: Context & { maxTreeDepth?: number },
  hints: readonly Hint[] = [],
): Reading {
  return toReading(recognize(grammar, text, context), text, context, hints);
}

/** `readWith` for syntax trees, which clients walk by recursion: the depth limit holds for the tree too. */
export function readTree(grammar: Parser, text: Uint8Array, context: Context, hints: readonly Hint[]): Reading {
  return readWith(grammar, text, { ...context, maxTreeDepth: context.maxDepth }, hints);
}

export function toReading(result: Recognition, text: Uint8Array, context: Context, hints: readonly Hint[]): Reading {
  if (!result.ok) return { ok: false, faults: [withHint(result.fault, text, hints)] };
  try {
    return { ok: true, json: writeJson(result.tape, context) };
  } finally {
    result.tape.release();
  }
}
