import type { Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw, type Zlib } from "node:zlib";
import { quote } from "../../parsers/document/options.ts";
import type { Lease } from "../capacity/memory.ts";
import type { Exchange } from "../http/exchange.ts";
import { Problem } from "../problem.ts";
import { collect, type Limit } from "./collect.ts";

/** Each chunk is a trip to the thread pool, so they are larger than the default. */
const OPTIONS = { chunkSize: 2 ** 17 };

const DECODERS = {
  gzip: () => createGunzip(OPTIONS),
  // `deflate` means zlib's format, but some clients send the bare stream, which has no such header.
  deflate: (body) => (hasZlibHeader(body) ? createInflate(OPTIONS) : createInflateRaw(OPTIONS)),
  br: () => createBrotliDecompress(OPTIONS),
} satisfies Record<string, (body: Buffer) => Transform & Zlib>;

export type Coding = keyof typeof DECODERS;

const hasZlibHeader = ([first, second]: Buffer): boolean => (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;

/** The compression that a `Content-Encoding` names, if any. */
export function readCoding(header: string | undefined): Coding | undefined {
  if (!header) return undefined;
  const name = header.toLowerCase().replace(/^x-gzip$/, "gzip");
  if (name === "identity") return undefined;
  if (Object.hasOwn(DECODERS, name)) return name as Coding;
  throw new Problem("unsupported_media", `Content-Encoding must be one of gzip, deflate or br, not ${quote(header)}`);
}

export async function inflate(
  body: Buffer,
  coding: Coding,
  exchange: Exchange,
  lease: Lease,
  limit: Limit,
): Promise<Buffer> {
  const invalid = (reason: string): Problem =>
    new Problem("bad_request", `Content-Encoding says ${coding}, but the body is not valid ${coding}: ${reason}`);
  const decoder = DECODERS[coding](body);
  try {
    const inflated = await collect(decoder.end(body), exchange, lease, limit);
    // zlib stops at the end of its stream, and would drop the rest in silence.
    if (decoder.bytesWritten < body.length) throw invalid("more bytes follow its end");
    lease.free(body);
    return inflated;
  } catch (error) {
    throw error instanceof Error && "errno" in error ? invalid(error.message) : error;
  } finally {
    decoder.destroy();
  }
}
