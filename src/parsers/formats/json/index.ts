import { Type } from "@sinclair/typebox";
import { type Fault, type Parser, recognize, text as textOf } from "../../../core/index.ts";
import type { Context, Entry } from "../../document/entry.ts";
import { checkLastComment } from "../../document/line-ends.ts";
import { oneOfWords } from "../../document/option-schemas.ts";
import { readWith } from "../../document/read.ts";
import { withLineEnd } from "../../records/windows.ts";
import { duplicateKeys } from "./duplicates.ts";
import { lines, passedThrough, sequence, structured, valueInSequence } from "./grammar.ts";
import { documentHints, SECOND_DOCUMENT } from "./hints.ts";
import { jsonLines } from "./lines.ts";
import { jsonSequence } from "./sequence.ts";

const options = Type.Object({
  dialect: oneOfWords(
    ["strict", "jsonc", "lines", "sequence"],
    "jsonc allows comments and trailing commas. lines (JSON Lines) and sequence (values one after another) give an array.",
  ),
  duplicates: oneOfWords(["keep", "error"], "Whether a key repeated in one object is passed on or refused."),
});

export const jsonEntry: Entry<typeof options> = {
  name: "json",
  description: "JSON (RFC 8259), with every digit and the order of keys kept. Also JSON with comments, and JSON Lines.",
  example: '{\n  "id": 9007199254740995,\n  "tags": ["new", "sale"],\n  "price": 4.50\n}\n',
  options,
  variants: [...Object.values(passedThrough), ...Object.values(structured), lines, sequence, valueInSequence],
  costPerByte: 20,
  valueSchema: {},

  conflict: (given) =>
    given.dialect === "sequence" && "each" in given && given.each === "line"
      ? "dialect=sequence and each=line divide the text in different ways; send one of them"
      : undefined,

  records({ dialect, duplicates }) {
    if (dialect === "lines") return jsonLines(duplicates === "error");
    return dialect === "sequence" ? jsonSequence(duplicates === "error") : undefined;
  },

  read(text, given, context) {
    const dialect = given.dialect === "jsonc" ? "jsonc" : "strict";
    const faults = given.duplicates === "error" ? duplicateKeys(structured[dialect], text, context) : [];
    if (faults.length > 0) return { ok: false, faults };
    const grammar = passedThrough[dialect];
    const reading = readWith(grammar, text, context, documentHints);
    if (!reading.ok && reading.faults[0].hint === SECOND_DOCUMENT) {
      const [fault] = reading.faults;
      reading.faults = [{ ...fault, hint: `${SECOND_DOCUMENT} ${cureForSeveral(text, fault, context)}` }];
    }
    return dialect === "jsonc" ? checkLastComment(reading, grammar, text, context) : reading;
  },
};

const [allLines, allValues] = [textOf(lines), textOf(sequence)];

/** Tries both dialects for several documents, and names the one that reads further. */
function cureForSeveral(text: Uint8Array, { offset }: Fault, context: Context): string {
  const ended = withLineEnd(text);
  const reach = (grammar: Parser): number => {
    const result = recognize(grammar, ended, { ...context, prefix: true, engine: "adaptive" });
    if (result.ok) result.tape.release();
    return result.ok ? result.end : 0;
  };
  const [byLine, inSequence] = [reach(allLines), reach(allValues)];
  const array = "put the values in an array.";
  if (byLine >= offset && byLine >= inSequence) return `For one value a line, send dialect=lines; otherwise ${array}`;
  if (inSequence > offset) return `For values one after another, send dialect=sequence; otherwise ${array}`;
  return `To send several, ${array}`;
}
