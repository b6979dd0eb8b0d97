import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import type { FastifyInstance } from "fastify";
import { DIAGRAM_STYLE } from "../diagram/draw.ts";

/** The build puts the compiled modules here, beside the page. */
const FOLDER = new URL("../../playground/", import.meta.url);

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

/** A diagram is shown from a blob, which takes the page's policy with it when it is opened by itself. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  `style-src 'self' ${DIAGRAM_STYLE}`,
  "img-src 'self' blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

/** The page at `/`, and its files under `/playground/`. They hold no data, so they need no key. */
export function playgroundRoutes(app: FastifyInstance): void {
  for (const name of readdirSync(FOLDER)) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const content = readFileSync(new URL(name, FOLDER));
    const headers = {
      "content-type": `${type}; charset=utf-8`,
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
      "referrer-policy": "no-referrer",
      "cache-control": "no-cache",
    };
    app.get(name === "index.html" ? "/" : `/playground/${name}`, (_, reply) => reply.headers(headers).send(content));
  }
}
