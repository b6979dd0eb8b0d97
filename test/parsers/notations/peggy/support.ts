import { decode, encode, Meter } from "../../../../src/core/index.ts";
import { readDocument } from "../../../../src/parsers/document/read-document.ts";
import { grammarFileEntry } from "../../../../src/parsers/notations/peggy/index.ts";
import { STEP_BUDGET } from "../../../../src/parsers/notations/peggy/limits.ts";

export const limits = { maxDepth: 10_000, maxOutputBytes: 2 ** 20 };

/** Loads a grammar as `POST /check` does. */
const loaded = (source, options) => grammarFileEntry("test", encode(source), { interpreted: true, ...options });

export function entryOf(source, options = {}) {
  const { entry, errors } = loaded(source, options);
  if (!entry) throw new Error(`unsound: ${errors[0].message}`);
  return entry;
}

export const outcomeOf = (source, input, options = {}) =>
  readDocument(entryOf(source, options), encode(input), {}, { ...limits, meter: new Meter(STEP_BUDGET) });

/** The JSON that a grammar gives an input, or else the error. */
export function jsonOn(source, input, options = {}) {
  const outcome = outcomeOf(source, input, options);
  return outcome.kind === "accepted" ? decode(outcome.json) : outcome.errors[0];
}

/** The value that a grammar gives an input, or else the error. */
export function tryOn(source, input, options = {}) {
  const json = jsonOn(source, input, options);
  return typeof json === "string" ? JSON.parse(json) : json;
}

/** What is wrong with a grammar. */
export const errorsOf = (source, options = {}) => loaded(source, options).errors ?? [];
