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
