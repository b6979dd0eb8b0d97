import { isUtf8 } from "node:buffer";
import { asBuffer } from "./bytes.ts";
import { isMultiByte } from "./codecs.ts";

/*
 * Text in a code page forms a well-made UTF-8 sequence now and then, by chance: „Fuß“ does in windows-1252. These
 * patterns, over bytes, are the UTF-8 that chance does not make.
 */
const TAIL = "[\\x80-\\xbf]";

/** Typographic quotes and dashes, €, ™, emoji, four letters from Greek to Arabic, or three characters of Asia. */
const ANYWHERE = [
  "\\xe2(?:\\x80[\\x90-\\xa6]|\\x82\\xac|\\x84\\xa2)",
  "\\xf0\\x9f",
  `(?:[\\xce-\\xd1\\xd7-\\xd9]${TAIL}){4}`,
  `(?:[\\xe0\\xe3-\\xed]${TAIL}{2}){3}`,
];

/** Accented Latin letters beside a small letter. In East Asian encodings, the same bytes are ordinary characters. */
const LATIN = `(?:[\\xc2-\\xc5]${TAIL}|\\xe1[\\xba\\xbb]${TAIL})`;
const IN_SINGLE_BYTES = [`(?<=[a-z])${LATIN}`, `${LATIN}{1,4}[a-z]`];

/** Â and Ã before a sign, unless they end a word in capitals (“IRMÃ”), and two characters of Asia. */
const IN_WESTERN = ["(?<![A-Z])[\\xc2\\xc3]", "[\\xc2\\xc3].[A-Z]", `(?:[\\xe3-\\xed]${TAIL}{2}){2}`];

const atStartOfRun = (...patterns: string[]): RegExp =>
  new RegExp(`(?=[\\xc2-\\xf0]${TAIL})(?<![\\x80-\\xff])(?:${patterns.join("|")})`, "g");

const SIGNS = {
  multiByte: atStartOfRun(...ANYWHERE),
  singleByte: atStartOfRun(...ANYWHERE, ...IN_SINGLE_BYTES),
  western: atStartOfRun(...ANYWHERE, ...IN_SINGLE_BYTES, ...IN_WESTERN),
};

/** Where text that is taken for `encoding` first has a whole run of non-ASCII bytes that is plainly UTF-8. */
export function findUtf8Within(bytes: Uint8Array, encoding: string): number | undefined {
  const signs =
    encoding === "windows-1252" ? SIGNS.western : isMultiByte(encoding) ? SIGNS.multiByte : SIGNS.singleByte;
  for (const { index } of asBuffer(bytes).toString("latin1").matchAll(signs)) {
    let end = index;
    while (bytes[end] >= 0x80) end++;
    if (isUtf8(bytes.subarray(index, end))) return index;
  }
  return undefined;
}
