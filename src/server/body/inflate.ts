import { Readable, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw, type Zlib } from "node:zlib";
import { quote } from "../../parsers/document/options.ts";
import { shortageOf } from "../capacity/shortage.ts";
import type { Exchange } from "../http/exchange.ts";
import { Problem } from "../problem.ts";
import { chunksOf } from "../spool/file.ts";
import { bytesOf, type Stored, sizeOf } from "../spool/stored.ts";
import { type Limit, pour, type Sink } from "./sink.ts";

/** Each chunk is a trip to the thread pool, so they are larger than the default. */
const OPTIONS = { chunkSize: 2 ** 17 };

const DECODERS = {
  gzip: () => createGunzip(OPTIONS),
  // `deflate` means zlib's format, but some clients send the bare stream, which has no such header.
  deflate: (body) => (hasZlibHeader(bytesOf(body, 0, 2)) ? createInflate(OPTIONS) : createInflateRaw(OPTIONS)),
  br: () => createBrotliDecompress(OPTIONS),
} satisfies Record<string, (body: Stored) => Transform & Zlib>;

export type Coding = keyof typeof DECODERS;

const hasZlibHeader = ([first, second]: Buffer): boolean => (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;

/** The compression that a `Content-Encoding` names, if any. */
export function readCoding(header: string | undefined): Coding | undefined {
  if (!header) return undefined;
  const name = header.toLowerCase().replace(/^x-gzip$/, "gzip");
  if (name === "identity") return undefined;
  if (Object.hasOwn(DECODERS, name)) return name as Coding;
  const detail = `Content-Encoding must be one of gzip, deflate or br, not ${quote(header)}`;
  // RFC 9110 keeps this header for the 415s that concern a coding.
  throw new Problem("unsupported_media", detail, {}, { "accept-encoding": Object.keys(DECODERS).join(", ") });
}

export async function inflate<Result>(
  body: Stored,
  coding: Coding,
  sink: Sink<Result>,
  limit: Limit,
  exchange: Exchange,
): Promise<Result> {
  const invalid = (reason: string): Problem =>
    new Problem("bad_request", `Content-Encoding says ${coding}, but the body is not valid ${coding}: ${reason}`);
  const decoder = DECODERS[coding](body);
  const source = Readable.from("fd" in body ? chunksOf(body) : body, { objectMode: false });
  source.on("error", (error) => decoder.destroy(error)).pipe(decoder);
  try {
    const result = await pour(decoder, sink, limit, exchange);
    // zlib stops at the end of its stream, and would drop the rest in silence.
    if (decoder.bytesWritten < sizeOf(body)) throw invalid("more bytes follow its end");
    return result;
  } catch (error) {
    throw isDamage(error) ? invalid(error.message) : error;
  } finally {
    source.destroy();
    decoder.destroy();
  }
}

/** Whether a decoder found fault with the bytes, and not the machine with its disk or memory. */
const isDamage = (error: unknown): error is Error =>
  error instanceof Error && "errno" in error && !("syscall" in error) && shortageOf(error) === undefined;
