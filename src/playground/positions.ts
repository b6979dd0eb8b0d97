// The service counts lines, and code points within them. Unlike its byte offsets, these hold in any encoding,
// and after a text area has turned CRLF into LF.
import type { Position } from "./api.ts";

export const START: Position = { line: 1, column: 1 };

/** A stretch of a text, and where it begins. */
export interface Passage {
  text: string;
  from: Position;
  whole: boolean;
}

/** As much as lays out at once without a pause. */
const MAX_CHARACTERS = 40_000;
const MAX_LINES = 1000;

const [LF, CR] = [10, 13];

export const fitsEditor = (text: string): boolean =>
  text.length <= MAX_CHARACTERS && text.split(/\r\n?|\n/).length <= MAX_LINES;

/** The UTF-16 index of a position, in a text that begins at `from`. */
export function indexOf(text: string, { line, column }: Position, from = START): number {
  let at = 0;
  for (let left = line - from.line; left > 0 && at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit === LF || (unit === CR && text.charCodeAt(at + 1) !== LF)) left--;
  }
  for (let left = column - (line === from.line ? from.column : 1); left > 0 && at < text.length; left--) {
    const point = text.codePointAt(at) as number;
    if (point === LF || point === CR) break;
    at += point > 0xffff ? 2 : 1;
  }
  return at;
}

/** The text if it fits the editor, or else a part that holds the position. Line ends become LF. */
export function passageAround(text: string, position: Position): Passage {
  const { line, column } = position;
  const passageFrom = (from: Position): Passage => {
    const start = indexOf(text, from);
    const lines = text.slice(start, start + MAX_CHARACTERS).split(/\r\n?|\n/, MAX_LINES);
    return { text: lines.join("\n"), from, whole: fitsEditor(text) };
  };
  for (const from of [START, { line: Math.max(line - 20, 1), column: 1 }]) {
    const passage = passageFrom(from);
    const isNear = line - from.line < MAX_LINES / 2 && indexOf(passage.text, position, from) < MAX_CHARACTERS / 2;
    if (passage.whole || isNear) return passage;
  }
  return passageFrom({ line, column: Math.max(column - 200, 1) });
}
