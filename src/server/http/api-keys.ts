import { createHash, timingSafeEqual } from "node:crypto";
import type { onRequestHookHandler } from "fastify";
import { Problem } from "../problem.ts";

/** Digests have one length, so comparing them tells nothing of a key's length either. */
const digest = (key: string): Buffer => createHash("sha256").update(key).digest();

/** A hook that lets in only the bearers of these keys. */
export function requireKey(keys: readonly string[]): onRequestHookHandler {
  const digests = keys.map(digest);
  return (request, _reply, done) => {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
    if (token === undefined) throw new Problem("unauthorized", 'send an API key, as "Authorization: Bearer <key>"');
    const given = digest(token);
    // Every key is compared, so the time does not tell which one matched.
    const matches = digests.filter((known) => timingSafeEqual(known, given));
    if (matches.length === 0) throw new Problem("unauthorized", "the API key is not one of this server's");
    done();
  };
}
