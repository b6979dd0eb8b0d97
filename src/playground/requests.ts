// What is sent: a document to /parse, or a source and a text to /check.
import type { Grammar, Post, Schema } from "./api.ts";
import type { Notation } from "./notations.ts";

/** `/check` takes text, so the page decodes a file itself, and this option is its own. */
export const ENCODING: Schema = {
  type: "string",
  examples: ["windows-1252", "windows-1250", "windows-1251", "shift_jis", "gbk"],
  description: "The encoding of an open file, if it is neither UTF-8 nor marked as UTF-16.",
};

export function parseRequest({ name }: Grammar, body: string | File, options: URLSearchParams): Post {
  return {
    path: `parse/${encodeURIComponent(name)}${options.size > 0 ? `?${options}` : ""}`,
    type: "text/plain",
    body,
  };
}

export function checkRequest(
  { notation }: Notation,
  source: string,
  input: string | undefined,
  chosen: URLSearchParams,
): Post {
  const options = [...chosen].filter(([name]) => name !== "encoding");
  const fields = {
    notation: notation === "peggy" ? undefined : notation,
    source,
    input,
    options: Object.fromEntries(options),
  };
  const body = JSON.stringify({ ...fields, diagram: true });
  return { path: "check", type: "application/json", body, brief: JSON.stringify(fields) };
}
