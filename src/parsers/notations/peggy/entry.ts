import { Type } from "@sinclair/typebox";
import { type Diagnostic, decode, printable } from "../../../core/index.ts";
import type { Entry } from "../../document/entry.ts";
import { readWith } from "../../document/read.ts";
import { costPerByte } from "./cost.ts";
import { readableSample } from "./example.ts";
import { load } from "./load.ts";

/** Serves a grammar file under a name. */
export function grammarFileEntry(
  name: string,
  source: Uint8Array,
): { ok: true; entry: Entry } | { ok: false; errors: Diagnostic[] } {
  const loaded = load(source);
  if (!loaded.ok) return loaded;
  const { parser } = loaded;
  let example: string | undefined;
  const entry: Entry = {
    name,
    description: openingComment(loaded.text) ?? `The grammar in ${name}.peggy.`,
    // Workers and the command line never ask for it.
    get example(): string {
      example ??= readableSample(parser);
      return example;
    },
    options: Type.Object({}),
    variants: [parser],
    costPerByte: costPerByte(parser),
    read: (text, _options, context) => readWith(parser, text, context),
  };
  return { ok: true, entry };
}

/** The file's first line, if that is a `//` comment with words in it. */
function openingComment(text: Uint8Array): string | undefined {
  const line = /^\/\/+([^\r\n]*\p{L}[^\r\n]*)/u.exec(decode(text, 0, 300))?.[1];
  return line && printable(line).trim();
}
