import { Type } from "@sinclair/typebox";
import type { Entry } from "../../parsers/document/entry.ts";
import { optionsSchema } from "../../parsers/document/options.ts";
import type { Registry } from "../../parsers/registry.ts";
import { PROBLEMS } from "../problem.ts";
import type { Settings } from "../settings.ts";
import { version } from "../version.ts";
import { ref, schemas } from "./schemas.ts";
import { schemasOf } from "./values.ts";

const BODY_STATUSES = [400, 408, 413, 415, 422, 500, 503];

/**
 * OpenAPI 3.1 cannot type a stream of values; 3.2 has `itemSchema`. The body as a whole is no JSON value, and saying so
 * keeps it out of the type that a generated client gives the JSON reply.
 */
const NDJSON = {
  schema: { enum: [], description: "No single JSON value, but one `Line` on each line. Read it as a stream." },
  "x-itemSchema": ref("Line"),
};

/** The OpenAPI 3.1 document, with a path for each grammar. */
export function openApiDocument(registry: Registry, { apiKeys, playground }: Settings): object {
  const keyed = apiKeys.length > 0;
  const guarded = (operation: Operation): Operation =>
    keyed
      ? { ...operation, security: [{ apiKey: [] }], responses: { ...operation.responses, ...problems([401]) } }
      : operation;
  const parsePaths = [...registry.values()].map((entry) => [`/parse/${entry.name}`, { post: guarded(parse(entry)) }]);

  const check = {
    ...operation(
      "check_grammar",
      "Verify a grammar or a table's schema, and try it on an input",
      json("Checked"),
      BODY_STATUSES,
    ),
    requestBody: { required: true, content: json("CheckRequest") },
  };
  const name = { name: "grammar", in: "path", required: true, schema: Type.String({ enum: [...registry.keys()] }) };
  const grammar = { ...operation("get_grammar", "Describe a grammar", json("Grammar"), [404]), parameters: [name] };
  const svg = { "image/svg+xml": { schema: Type.String() } };
  const diagram = { ...operation("get_diagram", "Draw a grammar's railroad diagram", svg, [404]), parameters: [name] };

  return {
    openapi: "3.1.0",
    info: { title: "totalparse", version, description: "Parses untrusted text in linear time." },
    paths: {
      ...Object.fromEntries(parsePaths),
      "/grammars": { get: guarded(operation("list_grammars", "List the grammars", json("Grammars"))) },
      "/grammars/{grammar}": { get: guarded(grammar) },
      "/grammars/{grammar}/diagram.svg": { get: guarded(diagram) },
      ...(playground && { "/check": { post: guarded(check) } }),
      "/health": { get: operation("get_health", "Whether the process lives", json("Status")) },
      "/ready": { get: operation("get_readiness", "Whether it takes work", json("Status"), [503]) },
      "/metrics": { get: operation("get_metrics", "Prometheus metrics", { "text/plain": { schema: Type.String() } }) },
    },
    components: {
      schemas: { ...schemas, ...Object.fromEntries([...registry.values()].flatMap(schemasOf)) },
      ...(keyed && { securitySchemes: { apiKey: { type: "http", scheme: "bearer" } } }),
    },
  };
}

interface Operation {
  responses: object;
  [member: string]: unknown;
}

const json = (name: keyof typeof schemas | `Parsed.${string}`): object => ({
  "application/json": { schema: ref(name) },
});

const operation = (operationId: string, summary: string, content: object, statuses: number[] = []): Operation => ({
  operationId,
  summary,
  responses: { 200: { description: "OK", content }, ...problems(statuses) },
});

function parse(entry: Entry): Operation {
  // Bytes have no JSON type. With `string` here, a generated client would not take a Blob.
  const file = Type.Unknown({ contentMediaType: "application/octet-stream", format: "binary" });
  const replies = { ...json(`Parsed.${entry.name}`), "application/x-ndjson": NDJSON };
  return {
    ...operation(`parse_${entry.name}`, entry.description, replies, BODY_STATUSES),
    parameters: Object.entries(optionsSchema(entry).properties).map(([name, { description, ...schema }]) => ({
      name,
      in: "query",
      description,
      // A viewer fills in the first example, which would send an option that nobody chose.
      schema: { ...schema, examples: undefined },
    })),
    requestBody: {
      required: true,
      description: "The document's bytes, under any Content-Type, or a form with one file.",
      content: {
        "text/plain": { schema: Type.String(), example: entry.example },
        "application/octet-stream": { schema: file },
        "multipart/form-data": { schema: Type.Object({ file }) },
      },
    },
  };
}

function problems(statuses: number[]): object {
  const content = { "application/problem+json": { schema: ref("Problem") } };
  const codes = (status: number): string[] =>
    Object.entries(PROBLEMS).flatMap(([code, [its]]) => (its === status ? [code] : []));
  return Object.fromEntries(statuses.map((status) => [status, { description: codes(status).join(", "), content }]));
}
