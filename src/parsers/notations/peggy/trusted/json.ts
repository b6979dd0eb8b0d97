import { Abort, encode, stringify, tooDeep } from "../../../../core/index.ts";

/** What trusted code returned, as `JSON.stringify` writes it, which is what its authors have always seen. */
export function trustedJson(value: unknown, maxDepth: number): Uint8Array {
  try {
    try {
      return encode(JSON.stringify(value) ?? "null");
    } catch (error) {
      if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
      return encode(stringify(plainCopy(value, maxDepth)));
    }
  } catch (error) {
    if (error instanceof Abort) throw error;
    const [reason] = String((error as Error)?.message).split("\n");
    throw new Abort("syntax", `the grammar's code gave a value that has no JSON: ${reason}`, 0);
  }
}

/** The same value as plain data, made without recursion, for a tree that is too deep for `JSON.stringify`. */
function plainCopy(root: unknown, maxDepth: number): unknown {
  const holder = [root];
  const pending: [container: object, depth: number][] = [[holder, 0]];
  for (const [container, depth] of pending) {
    if (depth > maxDepth) throw tooDeep(maxDepth, 0);
    const fields = container as Record<string, unknown>;
    for (const [key, field] of Object.entries(container)) {
      const value = typeof field?.toJSON === "function" ? field.toJSON(key) : field;
      if (typeof value === "object" && value !== null) {
        fields[key] = Array.isArray(value) ? [...value] : { ...value };
        pending.push([fields[key] as object, depth + 1]);
      } else {
        const json = JSON.stringify(value);
        if (json === undefined) delete fields[key];
        else fields[key] = JSON.parse(json);
      }
    }
  }
  return holder[0];
}
