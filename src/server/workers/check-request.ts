import { isUtf8 } from "node:buffer";
import { quote } from "../../parsers/options.ts";
import { checkGrammar } from "../../parsers/peggy/index.ts";
import { CHECK_LIMITS } from "../openapi/schemas.ts";

export type Checked = ReturnType<typeof checkGrammar> | Refusal;

interface Refusal {
  kind: "refused";
  code: "bad_request" | "too_large";
  detail: string;
}

const refuse = (detail: string, code: Refusal["code"] = "bad_request"): Refusal => ({ kind: "refused", code, detail });

const SHAPE = 'a JSON object such as {"source": "<grammar>", "input": "<optional text>"}';

/** Does all of `POST /check`. Even reading its JSON can take too long for the event loop. */
export function checkRequest(body: Uint8Array, limits: Parameters<typeof checkGrammar>[2]): Checked {
  const fields = readObject(body);
  if (fields === undefined) return refuse(`the body must be ${SHAPE}, in UTF-8`);
  if (fields.source === undefined) return refuse(`"source" is missing; the body must be ${SHAPE}`);
  for (const [name, text] of Object.entries(fields)) {
    if (name !== "source" && name !== "input") return refuse(`unknown field ${quote(name)}; the body must be ${SHAPE}`);
    if (typeof text !== "string") return refuse(`"${name}" must be a string`);
    if (!text.isWellFormed()) return refuse(`"${name}" holds half of a surrogate pair, which is not a character`);
    if (Buffer.byteLength(text) > CHECK_LIMITS[name]) {
      return refuse(`"${name}" is larger than the limit of ${CHECK_LIMITS[name]} bytes`, "too_large");
    }
  }
  return checkGrammar(fields.source as string, fields.input as string | undefined, limits);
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
