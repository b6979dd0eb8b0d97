import { encode, type JsonBuffer } from "../../../../core/index.ts";
import type { Column } from "./column.ts";

/**
 * Copies move this many bytes at a time, as floats, so they read and write past the end of what they copy.
 * Only a NaN could change on the way, and no eight bytes of UTF-8 spell one.
 */
const WORD = 8;
/** Longer values are not worth gathering. */
const SHORT = 128;
const QUOTE = 0x22;

/** Fixed JSON, as words. */
interface Gap {
  readonly words: Float64Array;
  readonly length: number;
}

function gapOf(json: string): Gap {
  const bytes = encode(json);
  const padded = new Uint8Array(WORD * Math.ceil(bytes.length / WORD));
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  const words = new Float64Array(padded.length / WORD).map((_, word) => view.getFloat64(WORD * word, true));
  return { words, length: bytes.length };
}

/** Writes rows. Their many small parts are gathered a word at a time, and reach the reply in one copy. */
export class RowJson {
  /** For each field, what comes before its value, and the same with `null` after it. */
  readonly #gaps: readonly { readonly value: Gap; readonly missing: Gap }[];
  readonly #close: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  constructor(keys: readonly string[], asObjects: boolean) {
    const [open, close] = asObjects ? "{}" : "[]";
    const gaps = keys.map((key, at) => (at === 0 ? open : ",") + (asObjects ? `${JSON.stringify(key)}:` : ""));
    this.#gaps = gaps.map((gap) => ({ value: gapOf(gap), missing: gapOf(`${gap}null`) }));
    this.#close = close.charCodeAt(0);
    this.#bytes = new Uint8Array(this.#gaps.reduce((sum, { missing }) => sum + missing.length + SHORT, 2 * WORD));
    this.#view = new DataView(this.#bytes.buffer);
  }

  write(columns: readonly Column[], out: JsonBuffer): void {
    const bytes = this.#bytes;
    const view = this.#view;
    let at = 0;
    for (let field = 0; field < columns.length; field++) {
      const { verdict, cell, quoted, plain } = columns[field];
      const { words, length } = verdict === "missing" ? this.#gaps[field].missing : this.#gaps[field].value;
      for (let word = 0; word < words.length; word++) view.setFloat64(at + WORD * word, words[word], true);
      at += length;
      if (verdict === "missing") continue;

      const { text, start, end, source } = cell;
      if (quoted) bytes[at++] = QUOTE;
      if (end - start > SHORT || (quoted && !plain)) {
        out.raw(bytes, 0, at);
        if (quoted) out.escaped(text, start, end);
        else out.raw(text, start, end);
        at = 0;
      } else {
        const shift = at - start;
        if (text === source.text && end + WORD <= text.length)
          for (let from = start; from < end; from += WORD)
            view.setFloat64(from + shift, source.view.getFloat64(from, true), true);
        else for (let from = start; from < end; from++) bytes[from + shift] = text[from];
        at = end + shift;
      }
      if (quoted) bytes[at++] = QUOTE;
    }
    bytes[at++] = this.#close;
    out.raw(bytes, 0, at);
  }
}
