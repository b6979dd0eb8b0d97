// Cuts JSON into its parts without parsing them. A reply may be too large to parse, and as JavaScript's numbers and
// objects a value would lose its digits and the order of its keys.

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
/** With this bit set, a square bracket is the curly one. */
const [CURLY, OPEN, CLOSE] = [0x20, 0x7b, 0x7d];

/** The page answers between two of these. */
const CHUNK_BYTES = 2 ** 22;

/** The first items of a list; or of an object, its keys and values in turn. */
export async function partsOf(json: Blob, most = Infinity): Promise<Blob[]> {
  const parts: Blob[] = [];
  let [depth, start, at, inString] = [0, 0, 0, false];
  for (let base = 0; base < json.size && parts.length < most; base += CHUNK_BYTES) {
    const bytes = new Uint8Array(await json.slice(base, base + CHUNK_BYTES).arrayBuffer());
    for (; at < base + bytes.length && parts.length < most; at++) {
      const byte = bytes[at - base];
      if (byte === QUOTE) inString = !inString;
      else if (inString) at += Number(byte === BACKSLASH);
      else if ((byte | CURLY) === OPEN) start = depth++ === 0 ? at + 1 : start;
      else if ((byte | CURLY) === CLOSE ? --depth === 0 : depth === 1 && (byte === COMMA || byte === COLON)) {
        if (at > start) parts.push(json.slice(start, at, "application/json"));
        start = at + 1;
      }
    }
  }
  return parts;
}

export const parsed = async <T>(json: Blob): Promise<T> => JSON.parse(await json.text());

export async function membersOf(json: Blob): Promise<Record<string, Blob | undefined>> {
  const parts = await partsOf(json);
  const members: Record<string, Blob> = {};
  for (let at = 0; at < parts.length; at += 2) members[await parsed<string>(parts[at])] = parts[at + 1];
  return members;
}
