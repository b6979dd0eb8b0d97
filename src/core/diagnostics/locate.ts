import { decode, isContinuation } from "../grammar/utf8.ts";
import type { Diagnostic, Fault, Position } from "./diagnostic.ts";

const LF = 0x0a;
const CR = 0x0d;

/** Characters shown on each side of the caret. With two ellipses, the window stays under 200. */
const EXCERPT_REACH = 80;

/** Gives faults their lines, columns and excerpts, in input order. The text before each must be UTF-8. */
export function locate(text: Uint8Array, faults: readonly Fault[]): Diagnostic[] {
  const at = positions(
    text,
    faults.flatMap(({ offset, openedAt }) => [offset, openedAt ?? offset]),
  );
  return faults
    .toSorted((a, b) => a.offset - b.offset)
    .map(({ code, message, offset, openedAt, hint, ...details }) => ({
      code,
      message,
      ...at(offset),
      ...details,
      ...(openedAt !== undefined && { openedAt: at(openedAt) }),
      excerpt: excerpt(text, offset),
      ...(hint !== undefined && { hint }),
    }));
}

/** Finds the positions of all the offsets in one pass over the text, and returns their look-up. */
export function positions(text: Uint8Array, offsets: readonly number[]): (offset: number) => Position {
  const found = new Map<number, Position>();
  let last: Position = { line: 1, column: 1, offset: 0 };
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    last = advance(text, last, offset);
    found.set(offset, last);
  }
  return (offset) => found.get(offset) as Position;
}

function advance(text: Uint8Array, from: Position, offset: number): Position {
  const view = new DataView(text.buffer, text.byteOffset, text.length);
  let { line, column } = from;
  for (let at = from.offset; at < offset; at++) {
    // Four bytes at a time, while none is CR or below.
    for (; at + 4 < offset; at += 4) {
      const word = view.getInt32(at, true);
      if ((word - 0x0e0e0e0e) & ~word & 0x80808080) break;
      const continuations = (word & ~(word << 1) & 0x80808080) >>> 7;
      column += 4 - (Math.imul(continuations, 0x01010101) >>> 24);
    }
    const byte = text[at];
    if (byte === LF || (byte === CR && text[at + 1] !== LF)) {
      line++;
      column = 1;
    } else if (!isContinuation(byte)) column++;
  }
  return { line, column, offset };
}

/** How many lines end from `start` up to `end`. A CR with an LF after it counts where the LF is. */
export const countLineEnds = (text: Uint8Array, start: number, end: number): number =>
  advance(text, { line: 0, column: 1, offset: start }, end).line;

function excerpt(text: Uint8Array, offset: number): string {
  const inLine = (at: number): boolean => at >= 0 && at < text.length && text[at] !== LF && text[at] !== CR;
  // A character has at most four bytes, so this reaches one character past the window on each side.
  const reach = 4 * (EXCERPT_REACH + 2);
  let [start, end] = [offset, offset];
  while (offset - start < reach && inLine(start - 1)) start--;
  while (end - offset < reach && inLine(end)) end++;
  const before = [...printable(decode(text, start, offset))];
  const after = [...printable(decode(text, offset, end))];
  const left = before.length > EXCERPT_REACH ? ["…", ...before.slice(-EXCERPT_REACH)] : before;
  const right = after.length > EXCERPT_REACH ? [...after.slice(0, EXCERPT_REACH), "…"] : after;
  return `${left.join("")}${right.join("")}\n${" ".repeat(left.length)}^`;
}

/** One character for one, so the caret stays in place, and no escape sequence reaches a terminal. */
export const printable = (text: string): string =>
  text.replaceAll("\t", " ").replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, "\ufffd");
