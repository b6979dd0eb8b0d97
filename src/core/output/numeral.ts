/**
 * A number exactly as it was written. `Number(numeral)` rounds it to a float, and `stringify` writes its digits.
 *
 * @example BigInt(numeral.text)
 */
export class Numeral {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }
}

const DECIMAL = /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/;

/** A decimal as JSON spells it, which has no `+7`, `007`, `.7` or `7.`. Nothing, if the text is no decimal. */
export function jsonNumberOf(text: string): string | undefined {
  const parts = DECIMAL.exec(text);
  if (!parts) return undefined;
  const [, minus = "", whole, fraction, exponent = ""] = parts;
  return `${minus}${whole.replace(/^0+/, "") || "0"}${fraction ? `.${fraction}` : ""}${exponent}`;
}
