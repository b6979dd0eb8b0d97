import { after, ENTRY, type Fault, KIND_MASK, Kind, quote, readValue, type Tape } from "../../../core/index.ts";
import { MAX_REPORTS } from "../../document/entry.ts";
import { shorten } from "../../document/shorten.ts";
import { keyOf } from "../../document/text-key.ts";

/** The first keys that repeat an earlier one of the same object. */
export function findDuplicateKeys(tape: Tape): Fault[] {
  const { cells, length } = tape;
  /** For each open object: where it ends, where its next key is, and its keys so far. */
  const open: { end: number; next: number; keys: Set<string> }[] = [];
  const faults: Fault[] = [];
  for (let entry = 0; entry < length && faults.length < MAX_REPORTS; entry += ENTRY) {
    while (open.length > 0 && open[open.length - 1].end <= entry) open.pop();
    const object = open.at(-1);
    if ((cells[entry] & KIND_MASK) === Kind.entries)
      open.push({ end: after(cells, entry), next: entry + ENTRY, keys: new Set() });
    else if (entry === object?.next) {
      const key = readValue(tape, entry) as string;
      const count = object.keys.size;
      if (object.keys.add(keyOf(key)).size === count) faults.push(duplicate(key, cells[entry + 1]));
      object.next = after(cells, after(cells, entry));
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
