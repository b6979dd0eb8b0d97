import { isUtf8 } from "node:buffer";
import { quote } from "../../parsers/document/options.ts";
import { checkGrammar } from "../../parsers/notations/peggy/index.ts";
import { drawDiagram } from "../diagram/draw.ts";
import { CHECK_LIMITS } from "../openapi/schemas.ts";
import { Problem } from "../problem.ts";

export type Checked = ReturnType<typeof checkGrammar> & { diagram?: string };

const invalid = (detail: string): Problem => new Problem("bad_request", detail);

const SHAPE = 'a JSON object such as {"source": "<grammar>", "input": "<optional text>"}';

/** Does all of `POST /check`. Even reading its JSON can take too long for the event loop. */
export function checkRequest(body: Uint8Array, limits: Parameters<typeof checkGrammar>[2]): Checked {
  const fields = readObject(body);
  if (fields === undefined) throw invalid(`the body must be ${SHAPE}, in UTF-8`);
  if (fields.source === undefined) throw invalid(`"source" is missing; the body must be ${SHAPE}`);
  const { diagram = false, ...texts } = fields;
  if (typeof diagram !== "boolean") throw invalid('"diagram" must be true or false');
  for (const [name, text] of Object.entries(texts)) {
    if (name !== "source" && name !== "input") throw invalid(`unknown field ${quote(name)}; the body must be ${SHAPE}`);
    if (typeof text !== "string") throw invalid(`"${name}" must be a string`);
    if (!text.isWellFormed()) throw invalid(`"${name}" holds half of a surrogate pair, which is not a character`);
    if (Buffer.byteLength(text) > CHECK_LIMITS[name]) {
      throw new Problem("too_large", `"${name}" is larger than the limit of ${CHECK_LIMITS[name]} bytes`);
    }
  }
  const check = checkGrammar(fields.source as string, fields.input as string | undefined, limits, diagram);
  if (check.kind !== "sound" || !check.rules) return check;
  return { ...check, rules: undefined, diagram: drawDiagram(check.rules) };
}

function readObject(body: Uint8Array): Record<string, unknown> | undefined {
  if (!isUtf8(body)) return undefined;
  try {
    const value = JSON.parse(new TextDecoder().decode(body));
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
