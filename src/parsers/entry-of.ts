import { Type } from "@sinclair/typebox";
import type { Parser } from "../core/index.ts";
import type { Entry } from "./document/entry.ts";
import { readWith } from "./document/read.ts";
import { entryBehind } from "./notations/peggy/index.ts";
import { builtIn } from "./registry.ts";

/** A built-in grammar's name, a parser such as `fromPeggy` gives, or a declared table. */
export type Grammar = string | Parser | Entry;

export function entryOf(grammar: Grammar): Entry {
  if (typeof grammar === "object" && grammar !== null)
    return "node" in grammar ? (entryBehind(grammar) ?? entryFor(grammar)) : grammar;
  const entry = builtIn.find(({ name }) => name === grammar);
  if (entry) return entry;
  throw new TypeError(`unknown grammar ${grammar}; there are ${builtIn.map(({ name }) => name).join(", ")}`);
}

const NO_OPTIONS = Type.Object({});

const entryFor = (parser: Parser): Entry => ({
  name: "the grammar",
  description: "",
  example: "",
  options: NO_OPTIONS,
  variants: [parser],
  costPerByte: Infinity,
  read: (text, _options, context) => readWith(parser, text, context),
});
