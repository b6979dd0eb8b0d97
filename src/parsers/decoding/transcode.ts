import { createRequire } from "node:module";
import type Iconv from "iconv-lite";

/** Loads a package at its first use. Most text is UTF-8, and should not wait for tables that it never needs. */
export function lazily<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as Module);
}

const iconv = lazily<typeof Iconv>("iconv-lite");

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Decodes a piece that may stop in the middle of a character. Invalid bytes show as U+FFFD. */
export const decodePiece = (bytes: Uint8Array, encoding: string): string =>
  iconv().getDecoder(encoding, { stripBOM: false }).write(asBuffer(bytes));

/** The text, and the index in it of the first character that stands for invalid bytes, or -1. */
export function transcode(bytes: Uint8Array, encoding: string): { text: string; invalid: number } {
  const text = iconv().decode(asBuffer(bytes), encoding, { stripBOM: false });
  const hasAllOfUnicode = encoding.startsWith("utf-") || encoding === "gb18030";
  return { text, invalid: hasAllOfUnicode ? firstChanged(bytes, text, encoding) : text.indexOf("\ufffd") };
}

/**
 * Where U+FFFD may be data, it cannot mark a fault, so the text must encode back to the same bytes. That also finds an
 * unfinished last character, which iconv-lite drops. Lone surrogates alone survive the round trip.
 */
function firstChanged(bytes: Uint8Array, text: string, encoding: string): number {
  const lone = text.isWellFormed() ? -1 : text.search(/\p{Surrogate}/u);
  const again = iconv().encode(text, encoding, { addBOM: false });
  if (again.equals(bytes)) return lone;
  let same = 0;
  while (again[same] === bytes[same]) same++;
  const changed = decodePiece(bytes.subarray(0, same), encoding).length;
  return lone < 0 ? changed : Math.min(lone, changed);
}
