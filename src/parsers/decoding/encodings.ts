import { Type } from "@sinclair/typebox";

/** The option that every grammar has. */
export const encodingOption = Type.Optional(
  Type.String({
    description:
      "The text's encoding, or `guess` to take the likeliest. A byte-order mark overrides it. " +
      "Without it, the `charset` of `Content-Type` applies, and then UTF-8.",
    examples: ["utf-8", "guess", "windows-1252", "utf-16le", "windows-1250", "windows-1251", "shift_jis", "gb18030"],
  }),
);

const windows = (page: number): string => `cp${page} win${page} xcp${page} ms${page}`;
const dos = (page: number): string => `cp${page} csibm${page}`;

/**
 * Each encoding, with its other labels. As in browsers, a label that is mostly used for a superset of its encoding
 * means that superset.
 */
const LABELS: Record<string, string> = {
  "utf-8": "utf8sig utf8bom utf8mb4 cp65001 unicode11utf8",
  "utf-16": "ucs2 unicode csunicode iso10646ucs2",
  "utf-16le": "ucs2le cp1200 unicodefeff",
  "utf-16be": "ucs2be cp1201 unicodefffe",
  "utf-32": "ucs4",
  "utf-32le": "ucs4le",
  "utf-32be": "ucs4be",
  "us-ascii": "ascii ansix341968 iso646us",
  "windows-874": `${windows(874)} dos874 tis620 iso885911`,
  "windows-1250": windows(1250),
  "windows-1251": windows(1251),
  "windows-1252": `${windows(1252)} iso88591 latin1 l1 cp819 ibm819 isoir100 csisolatin1`,
  "windows-1253": windows(1253),
  "windows-1254": `${windows(1254)} iso88599 latin5 l5`,
  "windows-1255": windows(1255),
  "windows-1256": windows(1256),
  "windows-1257": windows(1257),
  "windows-1258": windows(1258),
  "iso-8859-2": "latin2 l2",
  "iso-8859-3": "latin3 l3",
  "iso-8859-4": "latin4 l4",
  "iso-8859-5": "cyrillic",
  "iso-8859-6": "arabic",
  "iso-8859-7": "greek",
  "iso-8859-8": "hebrew iso88598i",
  "iso-8859-10": "latin6 l6",
  "iso-8859-13": "latin7 l7",
  "iso-8859-14": "latin8 l8",
  "iso-8859-15": "latin9 l9",
  "iso-8859-16": "latin10 l10",
  "koi8-r": "koi8 koi cskoi8r",
  "koi8-u": "cskoi8u",
  macintosh: "mac macroman xmacroman csmacintosh",
  "mac-cyrillic": "xmaccyrillic",
  ibm437: dos(437),
  ibm850: dos(850),
  ibm852: dos(852),
  ibm866: dos(866),
  shift_jis: `${windows(932)} sjis xsjis mskanji windows31j windows932 csshiftjis`,
  "euc-jp": "xeucjp",
  gbk: `${windows(936)} gb2312 gb231280 csgb2312 euccn xgbk windows936 chinese`,
  gb18030: "csgb18030",
  big5: `${windows(950)} big5hkscs cnbig5 csbig5 windows950`,
  "euc-kr": `${windows(949)} uhc ksc5601 ksc56011987 cseuckr windows949 korean`,
};

/** Labels differ in case and punctuation from one program to the next: `UTF8`, `utf_8`, `ISO_8859-1:1987`. */
const bare = (label: string): string => label.toLowerCase().replace(/:\d{4}$|[-_. ]/g, "");

const NAMES = new Map(
  Object.entries(LABELS).flatMap(([name, labels]) =>
    [bare(name), ...labels.split(" ")].map((label) => [label, name] as const),
  ),
);

/** The name of the supported encoding that has this label: `encodingNamed("Latin1")` is `"windows-1252"`. */
export const encodingNamed = (label: string): string | undefined =>
  Object.hasOwn(LABELS, label) ? label : NAMES.get(bare(label));

/** Whether it is a form of UTF-16 or UTF-32, in which ASCII is not itself. */
export const isWide = (encoding: string): boolean => encoding.startsWith("utf-") && encoding !== "utf-8";
