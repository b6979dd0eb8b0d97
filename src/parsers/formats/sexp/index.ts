import { Type } from "@sinclair/typebox";
import { decode, matcher } from "../../../core/index.ts";
import type { Context, Entry, Reading } from "../../document/entry.ts";
import { CODE_FENCE } from "../../document/hints.ts";
import { checkLastComment } from "../../document/line-ends.ts";
import { oneOfWords } from "../../document/option-schemas.ts";
import { readWith } from "../../document/read.ts";
import { detectDialect } from "./detect.ts";
import { dialects, lispSign, plainUpToLisp } from "./grammar.ts";
import { hints, LOOKS_LIKE_LISP } from "./hints.ts";

const options = Type.Object({
  dialect: oneOfWords(
    ["auto", "plain", "lisp", "smtlib", "wat"],
    "auto is wat or smtlib when the first form shows it, and otherwise plain.",
  ),
});

export const sexpEntry: Entry<typeof options> = {
  name: "sexp",
  description: "S-expressions, as in KiCad, dune, PDDL, Lisp, SMT-LIB and WebAssembly text.",
  example: '(module_pin "GND"\n  (at -6.5 2.54) ; millimetres\n  (layers F.Cu B.Cu))\n',
  options,
  variants: [...Object.values(dialects), plainUpToLisp],
  costPerByte: 40,

  read(text, given, context) {
    const dialect = given.dialect === "auto" ? detectDialect(text) : given.dialect;
    const reading = dialect === "plain" ? readPlain(text, context) : readWith(dialects[dialect], text, context, hints);
    return { ...checkLastComment(reading, dialects[dialect], text, context), detected: { dialect } };
  },
};

const lispSignIn = matcher(lispSign);

function readPlain(text: Uint8Array, context: Context): Reading {
  const upToLisp = readWith(plainUpToLisp, text, context, hints);
  if (upToLisp.ok) return upToLisp;
  const [{ offset }] = upToLisp.faults;
  if (lispSignIn(text)(offset) < 0) return upToLisp;

  const advice = decode(text, offset, offset + 3) === "```" ? CODE_FENCE.hint : LOOKS_LIKE_LISP;
  const reading = readWith(dialects.plain, text, context, hints);
  if (reading.ok) return { ...reading, notes: [{ code: "looks_like_lisp", message: advice, offset }] };
  return {
    ok: false,
    faults: reading.faults.map((fault) => (fault.code === "syntax" ? { ...fault, hint: advice } : fault)),
  };
}
