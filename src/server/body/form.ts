import { quote } from "../../parsers/document/options.ts";
import { Problem } from "../problem.ts";
import type { Stored } from "../spool/stored.ts";
import { type ContentType, parametersOf, readContentType } from "./content-type.ts";
import type { Sink } from "./sink.ts";

/** These bound the work on a form. */
const MOST_PARTS = 100;
const MOST_HEADER_BYTES = 4096;
/** From RFC 2046. */
const LONGEST_BOUNDARY = 70;

/** A document, and what the form around it said, if there was one. */
export interface Upload {
  document: Stored;
  /** The file's own. */
  type?: ContentType;
  /** The names of the form's other parts. */
  fields?: string[];
}

const invalid = (reason: string): Problem => new Problem("bad_request", `the multipart form ${reason}`);
const strayBoundary = (): Problem =>
  invalid("holds a line that begins with its boundary but is not one; choose a boundary that the file does not hold");

/** What may follow a boundary: `--` after the last part, or else the next part's headers. */
const AFTER_BOUNDARY = /^(?:--[ \t]*\r?\n|[ \t]*((?:\r\n[^\r\n]+)*)\r\n\r\n)/;
/** The same, as far as the end of the boundary's line. */
const LINE_SO_FAR = /^(?:-$|(?:--)?[ \t]*(?:\r?\n|\r?$))/;

/**
 * Takes the one file out of a `multipart/form-data` body, wherever its chunks are cut. Whatever could lose a part of
 * the file is refused; the usual libraries pass over a stray boundary and cut long headers short.
 */
export class FormReader implements Sink<Upload> {
  readonly #delimiter: Buffer;
  readonly #file: Sink<Stored>;
  readonly #fields: string[] = [];
  #files = 0;
  #type: ContentType | undefined;
  #place: "other" | "file" | "boundary" | "epilogue" = "other";
  /** Bytes that cannot be judged until more come. The line end before the first boundary is implied. */
  #held: Buffer = Buffer.from("\r\n");
  /** The blank line after a part's headers is held too, since a part with no content needs no other line end. */
  #blank = 0;
  #writing: Promise<unknown>[] = [];

  constructor(boundary: string | undefined, file: Sink<Stored>) {
    if (!boundary || boundary.length > LONGEST_BOUNDARY) {
      throw invalid(`needs a boundary of 1 to ${LONGEST_BOUNDARY} characters in Content-Type`);
    }
    this.#delimiter = Buffer.from(`\r\n--${boundary}`, "latin1");
    this.#file = file;
  }

  write(chunk: Buffer): Promise<unknown> | undefined {
    let rest = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    for (let used = 1; used > 0; rest = rest.subarray(used)) {
      used = this.#place === "boundary" ? this.#readHeaders(rest) : this.#readContent(rest);
    }
    this.#held = rest;
    return this.#writing.length > 0 ? Promise.all(this.#writing.splice(0)) : undefined;
  }

  async end(): Promise<Upload> {
    // The last line needs no line end.
    if (this.#place === "boundary") await this.write(Buffer.from("\n"));
    if (this.#place !== "epilogue") throw invalid("is cut short, or does not use the boundary in Content-Type");
    if (this.#files !== 1) {
      throw invalid(`must hold exactly one file, as curl -F file=@name sends it, but holds ${this.#files}`);
    }
    return { document: await this.#file.end(), type: this.#type, fields: this.#fields };
  }

  /** Reads up to and through the next boundary, and gives the number of bytes used. */
  #readContent(bytes: Buffer): number {
    const found = bytes.indexOf(this.#delimiter);
    const end = found >= 0 ? found : this.#surelyContent(bytes);
    const start = this.#blank;
    if (found >= 0 || end > 0) this.#blank = 0;
    if (this.#place === "file" && end > start) {
      const written = this.#file.write(bytes.subarray(start, end));
      // If the rest of this chunk is refused, nobody waits for the write.
      written?.catch(() => {});
      if (written) this.#writing.push(written);
    }
    if (found < 0) return end;
    if (this.#place === "epilogue") throw strayBoundary();
    this.#place = "boundary";
    return found + this.#delimiter.length;
  }

  /** How many bytes come before an end that may yet turn out to be a boundary. */
  #surelyContent(bytes: Buffer): number {
    // A boundary comes from a header, so the delimiter has no second CR.
    const tail = bytes.subarray(1 - this.#delimiter.length);
    const at = tail.lastIndexOf("\r");
    const mayBegin = at >= 0 && tail.subarray(at).equals(this.#delimiter.subarray(0, tail.length - at));
    return mayBegin ? bytes.length - tail.length + at : bytes.length;
  }

  /** Reads what follows a boundary, and gives the number of bytes used: none, until all of it has come. */
  #readHeaders(bytes: Buffer): number {
    const text = bytes.toString("latin1", 0, MOST_HEADER_BYTES);
    if (!LINE_SO_FAR.test(text)) throw strayBoundary();
    const [whole, headers] = AFTER_BOUNDARY.exec(text) ?? [];
    if (whole === undefined) {
      if (text.length === MOST_HEADER_BYTES)
        throw invalid(`has a part with over ${MOST_HEADER_BYTES} bytes of headers`);
      return 0;
    }
    if (headers !== undefined) {
      this.#beginPart(headers);
      this.#blank = "\r\n".length;
      return whole.length - this.#blank;
    }
    this.#place = "epilogue";
    // The line end stays, since it may begin a stray boundary.
    return "--".length;
  }

  #beginPart(headers: string): void {
    if (this.#files + this.#fields.length === MOST_PARTS) throw invalid(`has more than ${MOST_PARTS} parts`);
    const lines = headers.replace(/\r\n[ \t]/g, " ").split("\r\n");
    const header = (name: string): string | undefined =>
      lines
        .find((line) => line.toLowerCase().startsWith(`${name}:`))
        ?.slice(name.length + 1)
        .trim();

    const disposition = header("content-disposition");
    if (disposition === undefined) throw invalid("has a part without Content-Disposition, or a boundary in its file");
    const parameters = parametersOf(disposition);
    const isFile = parameters.has("filename") || parameters.has("filename*");
    if (isFile) this.#files++;
    else this.#fields.push(parameters.get("name") ?? "");
    this.#place = isFile && this.#files === 1 ? "file" : "other";
    if (this.#place !== "file") return;

    const transfer = header("content-transfer-encoding") ?? "binary";
    if (!/^(binary|[78]bit)$/i.test(transfer)) {
      throw new Problem("unsupported_media", `send the file as it is, not in the transfer encoding ${quote(transfer)}`);
    }
    this.#type = readContentType(header("content-type"));
  }
}
