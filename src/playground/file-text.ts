/** Past this, a file is shown in part even when an error lies further on. */
const MAX_SHOWN_BYTES = 64 * 2 ** 20;

/** What `/check` takes. */
const MAX_CHECKED_BYTES = 2 ** 20;

/** A file as the service read it, for display only: bad bytes become U+FFFD. */
export async function displayText(file: File, encoding: string): Promise<string> {
  const bytes = await file.slice(0, MAX_SHOWN_BYTES).arrayBuffer();
  const text = encoding.startsWith("utf-32") ? fromUtf32(bytes, encoding === "utf-32le") : decode(bytes, encoding);
  return text.replace(/^\ufeff+/, "");
}

function decode(bytes: ArrayBuffer, encoding: string): string {
  try {
    return new TextDecoder(encoding.replace("mac-", "x-mac-")).decode(bytes);
  } catch {
    // Browsers lack the DOS code pages. Those have a byte for each character, so the columns still hold.
    return new TextDecoder("windows-1252").decode(bytes).replace(/[^\p{ASCII}]/gu, "\ufffd");
  }
}

function fromUtf32(bytes: ArrayBuffer, littleEndian: boolean): string {
  const view = new DataView(bytes);
  const pieces: string[] = [];
  for (let at = 0; at + 4 <= view.byteLength; ) {
    const points: number[] = [];
    for (; points.length < 4096 && at + 4 <= view.byteLength; at += 4) {
      const point = view.getUint32(at, littleEndian);
      points.push(point > 0x10ffff ? 0xfffd : point);
    }
    pieces.push(String.fromCodePoint(...points));
  }
  return pieces.join("");
}

/** The encoding that a file's byte-order mark gives, or else the one named, or else UTF-8. */
export async function encodingOf(file: File, named: string | null): Promise<string> {
  const mark = new Uint8Array(await file.slice(0, 2).arrayBuffer()).join();
  return { "255,254": "utf-16le", "254,255": "utf-16be", "239,187": "utf-8" }[mark] ?? named ?? "utf-8";
}

/** A file for `/check`, which takes text and not bytes. Nothing is replaced. */
export async function exactText(file: File, encoding: string): Promise<string> {
  if (file.size > MAX_CHECKED_BYTES) throw new Error("What is written here can be tried on at most 1 MiB.");
  const bytes = await file.arrayBuffer();
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new Error(`This browser knows no encoding called "${encoding}".`);
    const cure = encoding === "utf-8" ? " For Western European text that Excel saved, use encoding=windows-1252." : "";
    throw new Error(`The file is not ${encoding.toUpperCase()}.${cure}`);
  }
}
