import {
  anyOf,
  char,
  choice,
  decode,
  eof,
  matcher,
  noneOf,
  optional,
  positions,
  seq,
  takeWhile,
} from "../../../core/index.ts";
import { shorten } from "../../document/shorten.ts";
import { lineEnd } from "./grammar.ts";

const restOfLine = takeWhile(noneOf("\r\n"));
const contentIn = matcher(restOfLine);
const lineIn = matcher(seq(restOfLine, lineEnd));

/** The offset after `count` physical lines, or the end of the text if it has no more. */
export function skipLines(text: Uint8Array, count: number): number {
  const line = lineIn(text);
  let offset = 0;
  for (let skipped = 0; skipped < count && offset >= 0; skipped++) offset = line(offset);
  return offset < 0 ? text.length : offset;
}

export const linesBefore = (text: Uint8Array, offset: number): number => positions(text, [offset])(offset).line - 1;

/** The start of the line from `offset` on, for a message. */
export function lineAt(text: Uint8Array, offset: number): string {
  const window = text.subarray(offset, offset + 400);
  return shorten(decode(window, 0, contentIn(window)(0)));
}

const sepIn = matcher(seq(optional(char('"')), anyOf("sS"), anyOf("eE"), anyOf("pP"), char("=")));
const afterMarkIn = matcher(seq(noneOf("\r\n"), optional(char('"')), takeWhile(",;\t| "), choice(lineEnd, eof)));

/** Excel's `sep=;` first line. A spreadsheet that did not know it may have quoted it, or padded it with delimiters. */
export function readSepLine(text: Uint8Array): { mark: string; offset: number } | undefined {
  const offset = sepIn(text)(0);
  if (offset < 0 || afterMarkIn(text)(offset) < 0) return undefined;
  return { mark: [...decode(text, offset, offset + 4)][0], offset };
}
