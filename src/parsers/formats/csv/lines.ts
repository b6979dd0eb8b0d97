import { anyOf, char, choice, decode, eof, matcher, noneOf, optional, seq, takeWhile } from "../../../core/index.ts";
import { shorten } from "../../document/shorten.ts";
import { endOfLine, nextLine } from "../../records/windows.ts";

/** The offset after `count` physical lines, or the end of the text if it has no more. */
export function skipLines(text: Uint8Array, count: number): number {
  let offset = 0;
  for (let skipped = 0; skipped < count && offset < text.length; skipped++) offset = nextLine(text, offset);
  return offset;
}

/** The start of the line from `offset` on, for a message. */
export function lineAt(text: Uint8Array, offset: number): string {
  const window = text.subarray(offset, offset + 400);
  return shorten(decode(window, 0, endOfLine(window, 0)));
}

const sepIn = matcher(seq(optional(char('"')), anyOf("sS"), anyOf("eE"), anyOf("pP"), char("=")));
const afterMarkIn = matcher(seq(noneOf("\r\n"), optional(char('"')), takeWhile(",;\t| "), choice(anyOf("\r\n"), eof)));
const EQUALS = 0x3d;

/** Excel's `sep=;` first line. A spreadsheet that did not know it may have quoted it, or padded it with delimiters. */
export function readSepLine(text: Uint8Array): { mark: string; offset: number } | undefined {
  const offset = text[3] === EQUALS || text[4] === EQUALS ? sepIn(text)(0) : -1;
  if (offset < 0 || afterMarkIn(text)(offset) < 0) return undefined;
  return { mark: [...decode(text, offset, offset + 4)][0], offset };
}
