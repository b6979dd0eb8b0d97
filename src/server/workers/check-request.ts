import { isUtf8 } from "node:buffer";
import { type Diagnostic, Meter, outline, show } from "../../core/index.ts";
import type { Entry } from "../../parsers/document/entry.ts";
import { optionsSchema, quote, resolveOptions } from "../../parsers/document/options.ts";
import type { DocumentContext } from "../../parsers/document/read-document.ts";
import { STEP_BUDGET } from "../../parsers/notations/peggy/limits.ts";
import { certificateOf } from "../certificate.ts";
import { drawDiagram } from "../diagram/draw.ts";
import { NOTATIONS, type Notation } from "../grammar-files.ts";
import { CHECK_LIMITS } from "../openapi/schemas.ts";
import { Problem } from "../problem.ts";
import { type Parsed, timedParse } from "./jobs.ts";

export type Checked = { ok: false; errors: Diagnostic[] } | { ok: true; about: object; trial?: Trial };

interface Trial extends Parsed {
  bytes: number;
  /** The request had `options`, so its result tells which were in force. */
  wantsMeta: boolean;
}

interface CheckRequest {
  source: string;
  input?: string;
  notation?: Notation;
  options?: Record<string, unknown>;
  diagram?: boolean;
}

/** Does all of `POST /check`, in bounded time. Even reading its JSON can take too long for the event loop. */
export function checkRequest(body: Uint8Array, limits: DocumentContext): Checked {
  const { source, input, notation = "peggy", options, diagram } = readRequest(body);
  // A stranger's grammar: no code of its own is run, and none is generated for it.
  const loaded = NOTATIONS[notation].load("check", Buffer.from(source), { interpreted: true });
  if (!loaded.ok) return loaded;
  const { entry } = loaded;
  const about = describe(entry, notation, diagram);
  const given = resolveOptions(entry, options ?? {});
  if (input === undefined) return { ok: true, about };

  // The input is known to be text. With a byte-order mark, it cannot be taken for another encoding or a binary file.
  const bytes = Buffer.from(`\ufeff${input}`);
  const parsed = timedParse(entry, bytes, given, { ...limits, meter: new Meter(STEP_BUDGET) });
  return { ok: true, about, trial: { ...parsed, bytes: Buffer.byteLength(input), wantsMeta: options !== undefined } };
}

const describe = (entry: Entry, notation: Notation, diagram = false): object => ({
  certificate: certificateOf(entry),
  ebnf: show(entry.variants[0]),
  diagram: diagram ? drawDiagram(outline(entry.variants[0])) : undefined,
  warnings: entry.warnings ?? [],
  options: optionsSchema(entry),
  valueSchema: entry.valueSchema,
  // A grammar's example is found by a search, which is too slow to repeat for every check.
  example: notation === "table" ? entry.example : undefined,
});

const invalid = (detail: string): Problem => new Problem("bad_request", detail);

const SHAPE = 'a JSON object such as {"source": "<grammar>", "input": "<optional text>"}';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function readRequest(body: Uint8Array): CheckRequest {
  const fields = readJson(body);
  if (!isObject(fields)) throw invalid(`the body must be ${SHAPE}, in UTF-8`);
  if (fields.source === undefined) throw invalid(`"source" is missing; the body must be ${SHAPE}`);
  const { diagram = false, notation = "peggy", options = {}, ...texts } = fields;
  if (typeof diagram !== "boolean") throw invalid('"diagram" must be true or false');
  if (notation !== "peggy" && notation !== "table") throw invalid('"notation" must be "peggy" or "table"');
  if (!isObject(options) || Object.values(options).some((value) => typeof value === "object")) {
    throw invalid('"options" must be an object of plain values, such as {"errors": "skip"}');
  }
  for (const [name, text] of Object.entries(texts)) {
    if (name !== "source" && name !== "input") throw invalid(`unknown field ${quote(name)}; the body must be ${SHAPE}`);
    if (typeof text !== "string") throw invalid(`"${name}" must be a string`);
    if (!text.isWellFormed()) throw invalid(`"${name}" holds half of a surrogate pair, which is not a character`);
    if (Buffer.byteLength(text) > CHECK_LIMITS[name]) {
      throw new Problem("too_large", `"${name}" is larger than the limit of ${CHECK_LIMITS[name]} bytes`);
    }
  }
  return fields as unknown as CheckRequest;
}

function readJson(body: Uint8Array): unknown {
  try {
    return isUtf8(body) ? JSON.parse(new TextDecoder().decode(body)) : undefined;
  } catch {
    return undefined;
  }
}
