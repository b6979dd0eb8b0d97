const encoder = new TextEncoder();
// A U+FEFF at the start of a slice is data, not a byte-order mark.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A call to the encoder costs as much as copying this many characters by hand. */
const SHORT = 48;

export function encode(text: string): Uint8Array {
  if (text.length > SHORT) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) >= 0x80) return encoder.encode(text);
    bytes[at] = text.charCodeAt(at);
  }
  return bytes;
}

export const decode = (bytes: Uint8Array, start = 0, end = bytes.length): string =>
  decoder.decode(bytes.subarray(start, end));

export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** The length in bytes of the character that begins with `lead`. */
export const widthOf = (lead: number): number => (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** The code point at `at`, in valid UTF-8. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const width = widthOf(lead);
  let point = lead & (0x7f >> width);
  for (let next = 1; next < width; next++) point = (point << 6) | (bytes[at + next] & 0x3f);
  return point;
}

/** The offset of the first byte that does not begin a well-formed character, or -1. */
export function firstInvalid(bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    if (lead < 0x80) {
      at++;
      continue;
    }
    const width = widthOf(lead);
    if (lead < 0xc2 || lead > 0xf4 || at + width > bytes.length) return at;
    for (let next = 1; next < width; next++) if (!isContinuation(bytes[at + next])) return at;
    const point = codePointAt(bytes, at);
    const overlong = point < (width === 3 ? 0x800 : width === 4 ? 0x10000 : 0);
    if (overlong || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return at;
    at += width;
  }
  return -1;
}
