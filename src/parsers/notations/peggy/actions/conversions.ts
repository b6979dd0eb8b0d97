import { Abort, assign, type Call, jsonNumberOf, Numeral, OBJECT_OF_PAIRS, quote } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import type { Conversion, NumberConversion } from "./value.ts";

/** Another base takes more than linear time to write in decimal, so its length is limited. */
const IN_OTHER_BASE = /^0(x[\da-f]{1,256}|o[0-7]{1,256}|b[01]{1,256})$/i;

function refuse(wanted: string, text: string, start: number): never {
  const found = shorten(text);
  throw new Abort("syntax", `expected ${wanted}, found ${quote(found)}`, start, { expected: [wanted], found });
}

/** As in JavaScript, except that no digit is rounded or cut off, and what would be NaN or 0 is an error. */
export function numberReader(conversion: NumberConversion): (text: string, start: number) => Numeral {
  return (text, start) => {
    const digits = text.trim();
    if (conversion === "parseInt" && !/^[+-]?\d+$/.test(digits)) refuse("a whole number", text, start);
    if (conversion === "Number" && IN_OTHER_BASE.test(digits)) return new Numeral(String(BigInt(digits)));
    return new Numeral(jsonNumberOf(digits) ?? refuse("a number", text, start));
  };
}

function hexadecimal(text: string, start: number): number {
  if (!/^(0x)?[\da-f]+$/i.test(text.trim())) refuse("a hexadecimal number", text, start);
  return Number.parseInt(text, 16);
}

function fromCodePoint(text: string, start: number): string {
  const point = hexadecimal(text, start);
  return point > 0x10ffff ? refuse("a code point up to 10FFFF", text, start) : String.fromCodePoint(point);
}

function fromEntries(pairs: unknown): object {
  const object = {};
  for (const [key, value] of pairs as [string, unknown][]) assign(object, key, value);
  return object;
}

type Converter = Pick<Call, "apply" | "schema">;

// The kinds of the operands were checked at load.
const ofText = (type: string, apply: (text: string, start: number) => unknown): Converter => ({
  apply: apply as Call["apply"],
  schema: { type },
});

export const CONVERTERS: Record<Conversion, Converter> = {
  Number: ofText("number", numberReader("Number")),
  parseFloat: ofText("number", numberReader("parseFloat")),
  parseInt: ofText("integer", numberReader("parseInt")),
  toLowerCase: ofText("string", (text) => text.toLowerCase()),
  toUpperCase: ofText("string", (text) => text.toUpperCase()),
  fromCharCode: ofText("string", (text, start) => String.fromCharCode(hexadecimal(text, start))),
  fromCodePoint: ofText("string", fromCodePoint),
  fromEntries: { apply: fromEntries, schema: OBJECT_OF_PAIRS },
};
