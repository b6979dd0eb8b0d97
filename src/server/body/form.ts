import { Dicer } from "@fastify/busboy";
import { quote } from "../../parsers/document/options.ts";
import { Problem } from "../problem.ts";
import { parametersOf, readContentType } from "./content-type.ts";

/** These bound the work on a form. */
const MOST_PARTS = 100;
const MOST_HEADER_BYTES = 4096;
/** Roughly the most nanoseconds that a byte of a form can take. */
export const FORM_COST_PER_BYTE = 20;
/** From RFC 2046. */
const LONGEST_BOUNDARY = 70;

interface Part {
  headers: Record<string, string[] | undefined>;
  chunks: Buffer[];
}

export interface Upload {
  bytes: Uint8Array;
  charset?: string;
  /** The names of the form's other parts. */
  fields: string[];
}

const invalid = (reason: string): Problem => new Problem("bad_request", `the multipart form ${reason}`);

/** The one file of a `multipart/form-data` body, as a view of it. */
export async function fileOfForm(form: Buffer, boundary: string | undefined): Promise<Upload> {
  const files: Part[] = [];
  const fields: string[] = [];
  for (const part of await split(form, boundary)) {
    const disposition = parametersOf(part.headers["content-disposition"]?.[0] ?? "");
    if (disposition.has("filename") || disposition.has("filename*")) files.push(part);
    else fields.push(disposition.get("name") ?? "");
  }
  if (files.length !== 1) {
    throw invalid(`must hold exactly one file, as curl -F file=@name sends it, but holds ${files.length}`);
  }
  const [{ headers, chunks }] = files;
  const [transfer] = headers["content-transfer-encoding"] ?? ["binary"];
  if (!/^(binary|[78]bit)$/i.test(transfer)) {
    throw new Problem("unsupported_media", `send the file as it is, not in the transfer encoding ${quote(transfer)}`);
  }
  const { charset } = readContentType(headers["content-type"]?.[0]);
  return { bytes: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks), charset, fields };
}

function split(form: Buffer, boundary: string | undefined): Promise<Part[]> {
  if (!boundary || boundary.length > LONGEST_BOUNDARY) {
    throw invalid(`needs a boundary of 1 to ${LONGEST_BOUNDARY} characters in Content-Type`);
  }
  if (hasTooManyParts(form, boundary)) throw invalid(`has more than ${MOST_PARTS} parts`);
  const config = { boundary, maxHeaderSize: MOST_HEADER_BYTES };
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    const fail = (): void => reject(invalid("is cut short, or does not use the boundary in Content-Type"));
    const dicer = new Dicer(config).on("error", fail).on("finish", () => resolve(parts));
    dicer.on("part", (stream) => {
      stream.on("error", fail);
      const part: Part = { headers: {}, chunks: [] };
      parts.push(part);
      stream.on("header", (headers) => Object.assign(part.headers, headers));
      stream.on("data", (chunk) => part.chunks.push(chunk as Buffer));
    });
    // Written in one piece, each part comes back as one view, and nothing is copied.
    dicer.end(form);
  });
}

/** Counted first, since Dicer works on every boundary, also on those that begin no part. */
function hasTooManyParts(form: Buffer, boundary: string): boolean {
  let at = 0;
  for (let count = 0; count <= MOST_PARTS && at >= 0; count++) at = form.indexOf(`\r\n--${boundary}`, at + 1);
  return at >= 0;
}
