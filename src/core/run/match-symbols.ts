import { has } from "../grammar/char-set.ts";
import type { NodeOf } from "../grammar/node.ts";
import { codePointAt, widthOf } from "../grammar/utf8.ts";

export type Test = NodeOf<"empty" | "fail" | "end" | "set" | "literal">;

/** How many bytes a childless node matches at `position`, or -1. */
export function matchSymbols(node: Test, symbols: Uint8Array, position: number): number {
  switch (node.kind) {
    case "set":
      return position < symbols.length && has(node.set, codePointAt(symbols, position))
        ? widthOf(symbols[position])
        : -1;
    case "literal": {
      const { bytes } = node;
      if (position + bytes.length > symbols.length) return -1;
      for (let at = 0; at < bytes.length; at++) if (symbols[position + at] !== bytes[at]) return -1;
      return bytes.length;
    }
    case "end":
      return position === symbols.length ? 0 : -1;
    case "empty":
      return 0;
    case "fail":
      return -1;
  }
}
