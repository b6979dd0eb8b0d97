import { Type } from "@sinclair/typebox";
import { recognize } from "../../../core/index.ts";
import type { Entry } from "../../document/entry.ts";
import { checkLastComment } from "../../document/line-ends.ts";
import { oneOfWords } from "../../document/option-schemas.ts";
import { readWith } from "../../document/read.ts";
import { findDuplicateKeys } from "./duplicates.ts";
import { passedThrough, structured } from "./grammar.ts";
import { documentHints, linesHints } from "./hints.ts";

const options = Type.Object({
  dialect: oneOfWords(
    ["strict", "jsonc", "lines"],
    "jsonc allows comments and trailing commas. lines is JSON Lines, read as an array.",
  ),
  duplicates: oneOfWords(["keep", "error"], "Whether a key repeated in one object is passed on or refused."),
});

export const jsonEntry: Entry<typeof options> = {
  name: "json",
  description: "JSON (RFC 8259), with every digit and the order of keys kept. Also JSON with comments, and JSON Lines.",
  example: '{\n  "id": 9007199254740995,\n  "tags": ["new", "sale"],\n  "price": 4.50\n}\n',
  options,
  variants: [...Object.values(passedThrough), ...Object.values(structured)],
  costPerByte: 20,

  read(text, { dialect, duplicates }, context) {
    const checked = duplicates === "error" ? recognize(structured[dialect], text, context) : undefined;
    if (checked?.ok) {
      const faults = findDuplicateKeys(checked.tape);
      checked.tape.release();
      if (faults.length > 0) return { ok: false, faults };
    }
    // A syntax error gets its hint below. A limit may not be reached again, and the keys would go unchecked.
    if (checked?.ok === false && checked.fault.code !== "syntax") return { ok: false, faults: [checked.fault] };
    const grammar = passedThrough[dialect];
    const reading = readWith(grammar, text, context, dialect === "lines" ? linesHints : documentHints);
    return dialect === "jsonc" ? checkLastComment(reading, grammar, text, context) : reading;
  },
};
