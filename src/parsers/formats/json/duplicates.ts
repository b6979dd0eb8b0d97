import { type Fault, type Parser, quote, readValue, recognize, type Tape } from "../../../core/index.ts";
import { type Context, MAX_REPORTS } from "../../document/entry.ts";
import { shorten } from "../../document/shorten.ts";
import { keyOf } from "../../document/text-key.ts";

/** The repeated keys in a document. It has none if it has a syntax error, which is left for its reader to explain. */
export function duplicateKeys(grammar: Parser, text: Uint8Array, context: Context): Fault[] {
  const result = recognize(grammar, text, context);
  // A limit may not be reached again, and the keys would go unchecked.
  if (!result.ok) return result.fault.code === "syntax" ? [] : [result.fault];
  try {
    return findDuplicateKeys(result.tape);
  } finally {
    result.tape.release();
  }
}

/** The first keys that repeat an earlier one of the same object. */
function findDuplicateKeys(tape: Tape): Fault[] {
  const { length } = tape;
  /** For each open object: where it ends, where its next key is, and its keys so far. */
  const open: { end: number; next: number; keys: Set<string> }[] = [];
  const faults: Fault[] = [];
  for (let entry = 0; entry < length && faults.length < MAX_REPORTS; entry = tape.firstChild(entry)) {
    while (open.length > 0 && open[open.length - 1].end <= entry) open.pop();
    const object = open.at(-1);
    if (tape.kindOf(entry) === "entries")
      open.push({ end: tape.after(entry), next: tape.firstChild(entry), keys: new Set() });
    else if (entry === object?.next) {
      const key = readValue(tape, entry) as string;
      const count = object.keys.size;
      if (object.keys.add(keyOf(key)).size === count) faults.push(duplicate(key, tape.startOf(entry)));
      object.next = tape.after(tape.after(entry));
    }
  }
  return faults;
}

// A string's entry begins after its opening quote.
const duplicate = (key: string, start: number): Fault => ({
  code: "duplicate_key",
  message: `the key ${quote(shorten(key))} appears again in the same object`,
  offset: start - 1,
  hint: "Remove or rename one of the two, or put their values in an array.",
});
