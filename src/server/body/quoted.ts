import { bytesOf, type Stored, sizeOf } from "../spool/stored.ts";

/** Enough to tell, and little enough for the event loop. */
const SAMPLE_BYTES = 4096;
const WHOLE_STRING = /^"(?:[^"\\\r\n]|\\.)*"\s*$/;
const START_OF_STRING = /^"(?:[^"\\\r\n]|\\.)*\\?$/;
/** For `json`, a string is a document too, so it has to begin like another one. */
const HOLDS_JSON = /^"(?: |\\[nrt])*(?:[[{]|\\"|\/[/*])/;

export const QUOTED_DOCUMENT = {
  code: "quoted_document",
  message:
    "The body is one JSON string, as when an HTTP client has quoted the document. Send the document itself: turn off the client's JSON serializer, or send a Blob or a form.",
};

/** Whether a body sent as `application/json` looks like a document that went through `JSON.stringify`. */
export function looksQuoted(body: Stored, grammar: string): boolean {
  if (("fd" in body ? bytesOf(body, 0, 1) : body)[0] !== '"'.charCodeAt(0)) return false;
  const size = sizeOf(body);
  const head = bytesOf(body, 0, SAMPLE_BYTES).toString("latin1");
  const isString =
    size <= SAMPLE_BYTES
      ? WHOLE_STRING.test(head)
      : START_OF_STRING.test(head) && /"\s*$/.test(bytesOf(body, size - 3, 3).toString("latin1"));
  return isString && (grammar !== "json" || HOLDS_JSON.test(head));
}
