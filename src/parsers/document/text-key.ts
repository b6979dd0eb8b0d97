import { createHash } from "node:crypto";

/**
 * A key under which a stranger's text can go into a `Set` or `Map`. V8 hashes very long strings by their length
 * and integers by their value, so a sender could otherwise make every look-up collide.
 */
export const keyOf = (text: string): string =>
  text.length > 1024 ? createHash("sha256").update(text, "utf16le").digest("base64") : `:${text}`;
