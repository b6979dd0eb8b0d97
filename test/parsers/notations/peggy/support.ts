import { decode } from "../../../../src/core/index.ts";
import { checkGrammar } from "../../../../src/parsers/notations/peggy/index.ts";

export const limits = { maxDepth: 10_000, maxOutputBytes: 2 ** 20 };

/** The value that a grammar gives an input, or else the error. */
export function tryOn(source, input) {
  const checked = checkGrammar(source, input, limits);
  if (checked.kind !== "sound") throw new Error(`${checked.kind}: ${checked.errors?.[0].message}`);
  return checked.result.ok ? JSON.parse(decode(checked.result.json)) : checked.result.errors[0];
}

/** What is wrong with a grammar. */
export const errorsOf = (source) => checkGrammar(source, undefined, limits).errors ?? [];
