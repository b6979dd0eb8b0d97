import type { IncomingMessage } from "node:http";
import { Problem } from "../problem.ts";

/** As RFC 9112 asks. Node keeps the first of two in silence, where a proxy may have gone by the other. */
export function requireOneHost({ rawHeaders, httpVersion }: IncomingMessage): void {
  let hosts = 0;
  for (let at = 0; at < rawHeaders.length; at += 2) {
    if (rawHeaders[at].length === 4 && rawHeaders[at].toLowerCase() === "host") hosts++;
  }
  if (hosts > 1) throw new Problem("bad_request", "the request has more than one Host header");
  if (hosts === 0 && httpVersion === "1.1") throw new Problem("bad_request", "the request has no Host header");
}
