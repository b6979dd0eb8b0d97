// A window is the stretch of text that the engine reads at one go.
import { TooLarge } from "../../core/index.ts";

export const LF = 0x0a;
export const CR = 0x0d;

/** Small enough that a window, its tape and its JSON stay in the processor's cache. */
export const WINDOW_BYTES = 2 ** 18;

/** The least that a window shrinks to. */
const LEAST_BYTES = 256;

/** The most text that is held while nothing can be told from it yet, unless one record may be larger still. */
export const MAX_HELD_BYTES = 32 * 2 ** 20;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/**
 * The size of the next window, when `used` bytes of the last were read. The rest of a window is copied for nothing
 * after a bad record, so this keeps that waste in step with the progress made.
 */
export const nextSize = (used: number, most: number): number => Math.min(Math.max(2 * used, LEAST_BYTES), most);

/** Where the line that holds `at` ends, before its line end. */
export function endOfLine(text: Uint8Array, at: number): number {
  while (at < text.length && !isLineEnd(text[at])) at++;
  return at;
}

/** Where the line after the one that holds `at` starts. */
export function nextLine(text: Uint8Array, at: number): number {
  const end = endOfLine(text, at);
  return Math.min(text[end] === CR && text[end + 1] === LF ? end + 2 : end + 1, text.length);
}

/** Where the line that holds `at` starts, or `floor` if that is later. */
export function startOfLine(text: Uint8Array, at: number, floor = 0): number {
  if (at > floor && text[at] === LF && text[at - 1] === CR) at--;
  while (at > floor && !isLineEnd(text[at - 1])) at--;
  return at;
}

/** Where the whole lines end. If more text is to come, a CR at the very end may be half of a line end. */
export const endOfLines = (text: Uint8Array, floor: number, last: boolean): number =>
  last ? text.length : startOfLine(text, Math.max(text.length - Number(text.at(-1) === CR), floor), floor);

/** Where a window of whole lines ends: within `size` bytes of `start`, unless its first line alone is longer. */
export function cutAtLine(text: Uint8Array, start: number, size: number, end: number): number {
  if (start + size >= end) return end;
  const cut = startOfLine(text, start + size, start);
  return cut > start ? cut : nextLine(text, start + size);
}

/** The last line may lack its line end. With one added, a grammar need not tell a window's end from the document's. */
export const withLineEnd = (window: Uint8Array): Uint8Array =>
  isLineEnd(window[window.length - 1]) ? window : Buffer.concat([window, Uint8Array.of(LF)]);

/** `inQuote` says that a quote is still open at the limit. The sender's record may then be short, and merely damaged. */
export function recordTooLarge(line: number, limit: number, inQuote = false): TooLarge {
  const fault = inQuote ? "has a quote that is not closed within" : "is larger than";
  const room = `the ${limit} bytes of UTF-8 that one record may have`;
  return new TooLarge("input", `the record at line ${line} ${fault} ${room}`);
}
