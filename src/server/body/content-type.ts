import { encodingNamed } from "../../parsers/decoding/encodings.ts";
import { quote } from "../../parsers/document/options.ts";
import { Problem } from "../problem.ts";

export interface ContentType {
  /** The type without its parameters, in lower case. */
  essence: string;
  charset?: string;
  boundary?: string;
  /** It is `text/csv; header=absent`. */
  headerAbsent?: boolean;
}

/** Reads the header leniently. One that makes no sense says nothing about the body. */
export function readContentType(header = ""): ContentType {
  if (!header.includes(";")) return { essence: header.toLowerCase() };
  const params = parametersOf(header);
  const essence = header.slice(0, header.indexOf(";")).trim().toLowerCase();
  return {
    essence,
    charset: params.get("charset"),
    boundary: params.get("boundary"),
    headerAbsent: essence === "text/csv" && params.get("header")?.toLowerCase() === "absent",
  };
}

const PARAMETER = /;\s*([^\s;=]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** The parameters of a `Content-Type` or `Content-Disposition`. Node's `MIMEType` is quadratic on a run of spaces. */
export const parametersOf = (header: string): Map<string, string> =>
  new Map(
    Array.from(header.matchAll(PARAMETER), ([, name, quoted, bare]) => [
      name.toLowerCase(),
      quoted?.replace(/\\(.)/g, "$1") ?? bare.trim(),
    ]),
  );

export function supportedCharset(label: string): string {
  const name = encodingNamed(label);
  if (name !== undefined) return name;
  throw new Problem(
    "unsupported_media",
    `the charset ${quote(label)} is not supported; name another, such as utf-8 or windows-1252, or send encoding=guess`,
  );
}
