import { asBuffer } from "./bytes.ts";

/** A kind of file that is not plain text, and how its owner gets text out of it. */
export interface Format {
  name: string;
  cure: string;
}

const EXPORT = "save the sheet as CSV UTF-8 (File > Save As, or Export), and send that file";
const SAVE_TEXT = "save its contents as plain text, and send that file";
const UNPACK = "unpack it, and send the file inside";
const ORIGINAL = "send the text or table that it was made from";

/**
 * Each signature is matched against the head of the file, a character a byte, and the first match wins. Signatures
 * that are mere letters (`PK`, `BM`, `GIF89a`) include bytes that no text has there.
 */
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these describe binary files
const FORMATS: [signature: RegExp, name: string, cure: string][] = [
  [/^PK\x03\x04.*opendocument\.spreadsheet/s, "an OpenDocument workbook (.ods)", EXPORT],
  [/^PK\x03\x04.*opendocument\.text/s, "an OpenDocument text document (.odt)", SAVE_TEXT],
  [/^PK\x03\x04.*word\/(document|_rels)/s, "a Word document (.docx)", SAVE_TEXT],
  [/^PK\x03\x04.*Index\/[\w/]+\.iwa/s, "a Numbers workbook (.numbers) or another iWork document", EXPORT],
  [/^PK\x03\x04.*xl\/(work|_rels|styles|theme|shared|drawings)/s, "an Excel workbook (.xlsx)", EXPORT],
  [/^PK\x03\x04.*(\[Content_Types]|docProps\/|_rels\/)/s, "an Excel workbook (.xlsx) or another Office file", EXPORT],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, "a zip archive", `${UNPACK}; if it is a workbook (.xlsx), save it as CSV`],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, "an Excel workbook (.xls, or locked .xlsx) or another Office file", EXPORT],
  [/^\x1f\x8b/, "a gzip archive (.gz)", `${UNPACK}, or send it with the header Content-Encoding: gzip`],
  [/^BZh[1-9]1AY&SY/, "a bzip2 archive (.bz2)", UNPACK],
  [/^\xfd7zXZ\0/, "an xz archive", UNPACK],
  [/^\x28\xb5\x2f\xfd/, "a Zstandard archive (.zst)", UNPACK],
  [/^7z\xbc\xaf\x27\x1c/, "a 7-Zip archive (.7z)", UNPACK],
  [/^Rar!\x1a\x07/, "a RAR archive", UNPACK],
  [/^.{256}\0ustar[ \0]/s, "a tar archive", UNPACK],
  [/^%PDF-\d/, "a PDF document", ORIGINAL],
  [/^\{\\rtf\d/, "a rich text document (RTF)", `${SAVE_TEXT} (in TextEdit: Format > Make Plain Text)`],
  [/^\x89PNG/, "a PNG image", ORIGINAL],
  [/^\xff\xd8\xff/, "a JPEG image", ORIGINAL],
  [/^GIF8[79]a.{0,6}[\0-\x08]/s, "a GIF image", ORIGINAL],
  [/^RIFF.{3}\0WEBP/s, "a WebP image", ORIGINAL],
  [/^(II\*\0|MM\0\*)/, "a TIFF image", ORIGINAL],
  [/^BM.{4}\0{4}/s, "a BMP image", ORIGINAL],
  [/^\0{3}.ftyp(hei[cx]|mif1|avif)/s, "a HEIF image", ORIGINAL],
  [/^PAR1\x15/, "a Parquet file", "export the table as CSV, and send that file"],
  [/^SQLite format 3\0/, "an SQLite database", "export the table as CSV, and send that file"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: these describe binary files

/** What the file is, if its first bytes show that it is not plain text. */
export function formatOf(head: Uint8Array): Format | undefined {
  const characters = asBuffer(head).toString("latin1");
  const found = FORMATS.find(([signature]) => signature.test(characters));
  return found && { name: found[1], cure: found[2] };
}

/** Whether the file starts like PDF (`%P`) or RTF (`{\`), the two formats that can be printable throughout. */
export const mayBePrintableFormat = (bytes: Uint8Array): boolean =>
  (bytes[0] === 0x25 && bytes[1] === 0x50) || (bytes[0] === 0x7b && bytes[1] === 0x5c);
