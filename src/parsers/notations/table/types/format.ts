import { anyCase } from "../../../../core/index.ts";
import { DIRECTIVES, type Directive, gap, type Piece, piece } from "./strptime.ts";

const SHORTHANDS: Record<string, string> = {
  F: "%Y-%m-%d",
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  R: "%H:%M",
  r: "%I:%M:%S %p",
  c: "%a %b %d %H:%M:%S %Y",
  e: "%d",
  h: "%b",
  k: "%H",
  l: "%I",
  n: " ",
  t: " ",
};

const GAP = piece(gap);
const OFFSET = /^(Z|UTC|GMT|[+-]([01]\d|2[0-3]):?[0-5]\d)$/;
const COMMON_LITERALS = new Map([..."-/.:,T"].map((sign) => [sign, piece(anyCase(sign))]));

export interface Format {
  /** As it was written, but with its shorthands written out. */
  readonly text: string;
  readonly pieces: readonly Piece[];
  /** The letters of its directives, in order. */
  readonly letters: string;
  readonly write: (date: Date) => string;
}

const directiveOf = (letter = ""): Directive | undefined =>
  Object.hasOwn(DIRECTIVES, letter) ? DIRECTIVES[letter as keyof typeof DIRECTIVES] : undefined;

/** Reads a `strptime` format. A text says what is wrong with it. */
export function parseFormat(format: string): Format | string {
  const expanded = format.replace(/%[-:]?(.)/gsu, (_, letter) => SHORTHANDS[letter] ?? `%${letter}`);
  const pieces: Piece[] = [];
  const writers: Directive["write"][] = [];
  let letters = "";
  const tokens = [...expanded.matchAll(/%([^%]|$)|%%|\s+|[^%\s]+/gu)];
  const isNumber = (at: number): boolean => directiveOf(tokens[at]?.[1])?.width !== undefined;
  for (const [at, [token, letter]] of tokens.entries()) {
    if (letter === undefined) {
      const literal = token === "%%" ? "%" : token;
      // An offset after the time is kept, even where the format has it as mere text.
      if (OFFSET.test(literal) && /[HMSfp]$/.test(letters))
        pieces.push(piece(anyCase(literal), DIRECTIVES.z.piece.take));
      else pieces.push(/^\s/.test(literal) ? GAP : (COMMON_LITERALS.get(literal) ?? piece(anyCase(literal))));
      writers.push(() => literal);
      continue;
    }
    const directive = directiveOf(letter);
    if (!directive) return `has ${token}, which is not a directive of strptime`;
    if (letters.includes(letter)) return `has ${token} twice`;
    const { piece: read, write, width } = directive;
    // Numbers that touch need their zeros. A spreadsheet saves 01122024 as 1122024, which is not 11 February.
    pieces.push(isNumber(at - 1) || isNumber(at + 1) ? { ...read, width } : read);
    writers.push(write);
    letters += letter;
  }
  if (letters === "") return "has no directive of strptime: write %Y-%m-%d for YYYY-MM-DD, and %H:%M:%S for hh:mm:ss";
  return { text: expanded, pieces, letters, write: (date) => writers.map((write) => write(date)).join("") };
}

/** The same format for a sender who has day and month the other way round. */
export const withOtherOrder = ({ text }: Format): Format =>
  parseFormat(text.replace(/%[dm%]/g, (token) => ({ "%d": "%m", "%m": "%d" })[token] ?? token)) as Format;
