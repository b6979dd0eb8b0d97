import { Type } from "@sinclair/typebox";
import { decode } from "../../../core/index.ts";
import type { Context, Entry, Reading } from "../../document/entry.ts";
import { CODE_FENCE } from "../../document/hints.ts";
import { checkLastComment } from "../../document/line-ends.ts";
import { oneOfWords } from "../../document/option-schemas.ts";
import { readWith } from "../../document/read.ts";
import { detectDialect, isSurelyBlockString, signAt } from "./detect.ts";
import { type DialectName, dialects, upToSign } from "./grammar.ts";
import { hints, LOOKS_LIKE } from "./hints.ts";

const options = Type.Object({
  dialect: oneOfWords(
    ["auto", "plain", "lisp", "smtlib", "wat", "dune", "emacs"],
    "auto is wat or smtlib when the first form shows it, dune when there is a block string, and otherwise plain.",
  ),
});

export const sexpEntry: Entry<typeof options> = {
  name: "sexp",
  description: "S-expressions, as in KiCad, dune, PDDL, Lisp, Emacs Lisp, SMT-LIB and WebAssembly text.",
  example: '(module_pin "GND"\n  (at -6.5 2.54) ; millimetres\n  (layers F.Cu B.Cu))\n',
  options,
  variants: [...Object.values(dialects), ...Object.values(upToSign)],
  costPerByte: 40,

  read(text, given, context) {
    const first = given.dialect === "auto" ? detectDialect(text) : given.dialect;
    const { dialect, reading } = readDialect(first, given.dialect === "auto", text, context);
    return { ...checkLastComment(reading, dialects[dialect], text, context), detected: { dialect } };
  },
};

/** Reads the text in the dialect, and says so if it shows a sign of another. */
function readDialect(
  dialect: DialectName,
  mayChange: boolean,
  text: Uint8Array,
  context: Context,
): { dialect: DialectName; reading: Reading } {
  const wary = upToSign[dialect];
  const cautious = readWith(wary ?? dialects[dialect], text, context, hints);
  if (cautious.ok || !wary) return { dialect, reading: cautious };
  const [{ offset, code }] = cautious.faults;
  const other = code === "syntax" ? signAt(text, offset, dialect) : undefined;
  if (!other) return { dialect, reading: cautious };
  if (other === "dune" && mayChange && isSurelyBlockString(text, offset))
    return readDialect(other, false, text, context);

  const isFence = decode(text, offset, offset + 3) === "```";
  const note = { ...LOOKS_LIKE[other], offset, ...(isFence && { message: CODE_FENCE.hint }) };
  const reading = readWith(dialects[dialect], text, context, hints);
  if (reading.ok) return { dialect, reading: { ...reading, notes: [note] } };
  const faults = reading.faults.map((fault) => (fault.code === "syntax" ? { ...fault, hint: note.message } : fault));
  return { dialect, reading: { ok: false, faults } };
}
