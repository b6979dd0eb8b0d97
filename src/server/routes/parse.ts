import type { FastifyInstance } from "fastify";
import type { Entry, Options } from "../../parsers/document/entry.ts";
import { optionsSchema, resolveOptions } from "../../parsers/document/options.ts";
import { hasRecords } from "../../parsers/records/formats.ts";
import { type ContentType, readContentType, supportedCharset } from "../body/content-type.ts";
import { FormReader, type Upload } from "../body/form.ts";
import { looksQuoted } from "../body/quoted.ts";
import { asItIs, type Bounds, boundsOf } from "../body/read-body.ts";
import { Lease } from "../capacity/lease.ts";
import { exchangeOf } from "../http/exchange.ts";
import { parseInMemory } from "../parse/in-memory.ts";
import { parseOnDisk } from "../parse/on-disk.ts";
import type { ParseRequest } from "../parse/request.ts";
import { Problem } from "../problem.ts";
import { wantsNdjson } from "../reply/accept.ts";
import type { Service } from "../service.ts";
import type { Settings } from "../settings.ts";
import { sizeOf } from "../spool/stored.ts";
import { type GrammarRoute, grammarNamed } from "./grammars.ts";

type Query = Record<string, unknown>;

export function parseRoute(app: FastifyInstance, service: Service): void {
  const { settings, registry, bodies } = service;
  const forDocuments = boundsOf(settings.maxBodyBytes, "MAX_BODY_BYTES");
  const forRecords = recordBounds(settings);

  app.post<GrammarRoute & { Querystring: Query }>("/parse/:grammar", async (request) => {
    const exchange = exchangeOf(request);
    const entry = grammarNamed(registry, request.params.grammar);
    exchange.grammar = entry.name;
    const { headers } = request.raw;
    const type = readContentType(headers["content-type"]);
    let options = optionsOf(entry, request.query, type);
    let charset = charsetOf(type, options);
    const bounds = hasRecords(entry, options) ? forRecords : forDocuments;

    const lease = new Lease(service);
    try {
      const upload: Upload =
        type.essence === "multipart/form-data"
          ? await bodies.read(exchange, lease, bounds, (store) => new FormReader(type.boundary, store))
          : { document: await bodies.read(exchange, lease, bounds, asItIs) };
      if (upload.fields) refuseOptionFields(entry, upload.fields);
      if (upload.type) {
        options = optionsOf(entry, request.query, upload.type);
        charset = charsetOf(upload.type, options) ?? charset;
      }
      const { document } = upload;
      exchange.bytes = sizeOf(document);
      const asked: ParseRequest = {
        exchange,
        lease,
        entry,
        options,
        charset,
        formEncoded: type.essence === "application/x-www-form-urlencoded",
        quoted: type.essence === "application/json" && looksQuoted(document, entry.name),
        ndjson: wantsNdjson(headers.accept),
      };
      const sending =
        "fd" in document ? parseOnDisk(asked, document, service) : parseInMemory(asked, document, service);
      if (sending) await sending;
    } finally {
      lease.release();
    }
  });
}

function recordBounds({ maxBodyBytes, maxUploadBytes = 0 }: Settings): Bounds {
  return maxUploadBytes > maxBodyBytes
    ? boundsOf(maxUploadBytes, "MAX_UPLOAD_BYTES", maxBodyBytes)
    : boundsOf(
        maxBodyBytes,
        "MAX_BODY_BYTES; the server takes larger files of records if MAX_UPLOAD_BYTES is set above it",
      );
}

/** The query's options. RFC 4180 lets the type say that a table has no header, unless the query says otherwise. */
function optionsOf(entry: Entry, query: Query, { headerAbsent }: ContentType): Options {
  const implied = headerAbsent && Object.hasOwn(entry.options.properties, "header");
  return resolveOptions(entry, implied ? { header: false, ...query } : query);
}

/** `?encoding=` overrides the charset, so it is also the way past one that is unknown. */
const charsetOf = ({ charset }: ContentType, { encoding }: Options): string | undefined =>
  charset === undefined || encoding !== undefined ? undefined : supportedCharset(charset);

/** Other fields mean nothing here, but one named like an option was surely meant as one. */
function refuseOptionFields(entry: Entry, fields: readonly string[]): void {
  const name = fields.find((field) => Object.hasOwn(optionsSchema(entry).properties, field));
  if (name) throw new Problem("invalid_option", `send the option "${name}" in the query string, not as a form field`);
}
