import { createMultibyteDecoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteDecoder } from "@exodus/bytes/single-byte.js";
import { asBuffer } from "./bytes.ts";
import { DOS_PAGES } from "./dos-pages.ts";

/** How an encoding other than UTF-8 is read. None keeps any state between characters. */
export interface Codec {
  /** Never fails: bytes that are invalid or unfinished come out as a character that `invalid` matches. */
  decode(bytes: Uint8Array): string;
  invalid: RegExp;
  /** The length of the valid character at `at`. */
  width(bytes: Uint8Array, at: number): number;
  /** How many of the bytes can be read without seeing those that follow. */
  whole(bytes: Uint8Array): number;
}

const REPLACEMENT = /\ufffd/g;
/** Where U+FFFD can be data, this stands for invalid bytes instead. */
const LONE_SURROGATE = /\p{Surrogate}/gu;

const IN_WORD = Array.from({ length: 256 }, (_, byte) => /[\dA-Za-z\x80-\xff]/.test(String.fromCharCode(byte)));

/** Up to the last ASCII sign or space. In every code page that ends a character, wherever the reading began. */
function wholeWords(bytes: Uint8Array): number {
  let end = bytes.length;
  while (end > 0 && IN_WORD[bytes[end - 1]]) end--;
  return end;
}

function utf16(littleEndian: boolean): Codec {
  const beginsPair = (bytes: Uint8Array, at: number): boolean => (bytes[at + Number(littleEndian)] & 0xfc) === 0xd8;
  return {
    decode(bytes) {
      const units = asBuffer(bytes.subarray(0, bytes.length - (bytes.length % 2)));
      const text = (littleEndian ? units : Buffer.from(units).swap16()).toString("utf16le");
      return units.length < bytes.length ? `${text}\ud800` : text;
    },
    invalid: LONE_SURROGATE,
    width: (bytes, at) => (beginsPair(bytes, at) ? 4 : 2),
    whole(bytes) {
      const end = bytes.length - (bytes.length % 2);
      return beginsPair(bytes, end - 2) ? end - 2 : end;
    },
  };
}

function utf32(littleEndian: boolean): Codec {
  return {
    decode(bytes) {
      const points = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const units = Buffer.allocUnsafe(bytes.length + 2);
      let end = 0;
      for (let at = 0; at < bytes.length; at += 4) {
        const point = at + 4 <= bytes.length ? points.getUint32(at, littleEndian) : Number.POSITIVE_INFINITY;
        if (point > 0x10ffff || point >> 11 === 0xd800 >> 11) end = units.writeUInt16LE(0xd800, end);
        else if (point <= 0xffff) end = units.writeUInt16LE(point, end);
        else end += units.write(String.fromCodePoint(point), end, "utf16le");
      }
      return units.toString("utf16le", 0, end);
    },
    invalid: LONE_SURROGATE,
    width: () => 4,
    whole: (bytes) => bytes.length - (bytes.length % 4),
  };
}

/** The length of a character, by its first two bytes. */
const WIDTHS: Record<string, (lead: number, next: number) => number> = {
  shift_jis: (lead) => (lead <= 0x80 || (lead >= 0xa1 && lead <= 0xdf) ? 1 : 2),
  "euc-jp": (lead) => (lead < 0x80 ? 1 : lead === 0x8f ? 3 : 2),
  gbk: (lead, next) => (lead <= 0x80 ? 1 : next < 0x40 ? 4 : 2),
  gb18030: (lead, next) => WIDTHS.gbk(lead, next),
  big5: (lead) => (lead < 0x80 ? 1 : 2),
  "euc-kr": (lead) => (lead < 0x80 ? 1 : 2),
};

export const isMultiByte = (encoding: string): boolean => encoding in WIDTHS;

function multiByte(encoding: string): Codec {
  const width = WIDTHS[encoding];
  return {
    decode: createMultibyteDecoder(encoding, true),
    invalid: REPLACEMENT,
    width: (bytes, at) => width(bytes[at], bytes[at + 1]),
    whole: wholeWords,
  };
}

function singleByte(encoding: string): Codec {
  const upperHalf = encoding === "us-ascii" ? "\ufffd".repeat(128) : DOS_PAGES[encoding];
  return {
    decode: upperHalf ? tableDecoder(upperHalf) : standardDecoder(encoding),
    // The standard fills the gaps of Windows code pages with controls. In a file they are a sign of the wrong encoding.
    invalid: encoding.startsWith("windows-") ? /[\x80-\x9f\ufffd]/g : REPLACEMENT,
    width: () => 1,
    whole: wholeWords,
  };
}

function standardDecoder(encoding: string): Codec["decode"] {
  return createSinglebyteDecoder(encoding === "mac-cyrillic" ? "x-mac-cyrillic" : encoding, true);
}

function tableDecoder(upperHalf: string): Codec["decode"] {
  const table = Uint16Array.from({ length: 256 }, (_, byte) =>
    byte < 0x80 ? byte : upperHalf.charCodeAt(byte - 0x80),
  );
  return (bytes) => {
    const units = Buffer.allocUnsafe(2 * bytes.length);
    for (let at = 0; at < bytes.length; at++) units.writeUInt16LE(table[bytes[at]], 2 * at);
    return units.toString("utf16le");
  };
}

function create(encoding: string): Codec {
  if (encoding.startsWith("utf-16")) return utf16(encoding.endsWith("le"));
  if (encoding.startsWith("utf-32")) return utf32(encoding.endsWith("le"));
  return isMultiByte(encoding) ? multiByte(encoding) : singleByte(encoding);
}

const codecs: Record<string, Codec> = {};

/** `encoding` is one of the names that `encodingNamed` gives, with its byte order if it has one. */
export const codecFor = (encoding: string): Codec => (codecs[encoding] ??= create(encoding));
