import { MIMEType } from "node:util";
import { quote } from "../../parsers/options.ts";
import { encodingNamed } from "../../parsers/text/encodings.ts";
import { Problem } from "../problem.ts";

export interface ContentType {
  /** The type without its parameters, in lower case. */
  essence: string;
  charset?: string;
  boundary?: string;
}

/** Reads the header as browsers do. One that makes no sense says nothing about the body. */
export function readContentType(header = ""): ContentType {
  if (!header.includes(";")) return { essence: header.toLowerCase() };
  const params = parametersOf(header);
  return {
    essence: header.slice(0, header.indexOf(";")).trim().toLowerCase(),
    charset: params.get("charset") ?? undefined,
    boundary: params.get("boundary") ?? undefined,
  };
}

/** What follows the first semicolon of a `Content-Type` or `Content-Disposition`. */
export const parametersOf = (header: string): MIMEType["params"] =>
  new MIMEType(`any/any${header.replace(/^[^;]*/, "")}`).params;

export function supportedCharset(label: string): string {
  const name = encodingNamed(label);
  if (name !== undefined) return name;
  throw new Problem(
    "unsupported_media",
    `the charset ${quote(label)} is not supported; name another, such as utf-8 or windows-1252, or send encoding=guess`,
  );
}
