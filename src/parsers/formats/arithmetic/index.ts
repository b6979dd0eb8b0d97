import { Type } from "@sinclair/typebox";
import { encode, recognize, requireRoom, TooLarge, valueSchemaOf } from "../../../core/index.ts";
import type { Entry } from "../../document/entry.ts";
import { withHint } from "../../document/hints.ts";
import { oneOfWords } from "../../document/option-schemas.ts";
import { readTree } from "../../document/read.ts";
import { evaluate } from "./evaluate.ts";
import { tree } from "./grammar.ts";
import { hints } from "./hints.ts";

/** A power can cost a thousand times what parsing does. */
const MAX_BYTES = 100_000;

const options = Type.Object({
  output: oneOfWords(["value", "ast"], "The result, or the syntax tree."),
});

export const arithmeticEntry: Entry<typeof options> = {
  name: "arithmetic",
  description: "Numbers, + - * / ^ and parentheses, computed in decimal with 34 significant digits.",
  example: "(0.1 + 0.2) * 2^10 / 3",
  options,
  variants: [tree],
  // Fractional powers, until they run into their own limit.
  costPerByte: 100_000,
  get valueSchema() {
    const { $defs, ...ast } = valueSchemaOf(tree);
    return { anyOf: [{ type: "number" }, ast], $defs };
  },

  read(text, { output }, context) {
    if (text.length > MAX_BYTES)
      throw new TooLarge("input", `an arithmetic expression may have at most ${MAX_BYTES} bytes`);
    if (output === "ast") return readTree(tree, text, context, hints);

    const parsed = recognize(tree, text, context);
    if (!parsed.ok) return { ok: false, faults: [withHint(parsed.fault, text, hints)] };
    try {
      const result = evaluate(parsed.tape);
      if (typeof result !== "string") return { ok: false, faults: [result] };
      requireRoom(result.length, context);
      return { ok: true, json: encode(result) };
    } finally {
      parsed.tape.release();
    }
  },
};
