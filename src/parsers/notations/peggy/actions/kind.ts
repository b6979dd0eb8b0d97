import { Refusal, type Value } from "./value.ts";

// A kind is a set of things that a value may be, as bits. Its four fields are each a set of these sorts:
export const [TEXT, NUMBER, BOOLEAN, NULL, LIST, OBJECT] = [1, 2, 4, 8, 16, 32];
const SORT_NAMES = ["a text", "a number", "true or false", "null", "an array", "an object"];

/** The fields: the sorts of the value, of its items, of its first item, and of its items' first items. */
const [SELF, ITEMS, FIRST, KEYS] = [0, 6, 12, 18];
const sortsOf = (kind: number, field: number): number => (kind >> field) & 63;

/** It may be an array of fewer than two items. */
export const SHORT = 1 << 24;
const SHORT_ITEM = 1 << 25;
/** The texts in it, joined, may differ from the text that was matched. */
export const ALTERED = 1 << 26;

/** What an array gains from an item of this kind. It `leads` if it can be the first. */
export function asItem(kind: number, leads: boolean): number {
  const self = sortsOf(kind, SELF);
  const flags = (kind & ALTERED) | (kind & SHORT ? SHORT_ITEM : 0);
  return (self << ITEMS) | (leads ? self << FIRST : 0) | (sortsOf(kind, FIRST) << KEYS) | flags;
}

/** What an array gains from the items of one of this kind. */
export function asSpread(kind: number, leads: boolean): number {
  const items = sortsOf(kind, ITEMS);
  return (items << ITEMS) | (leads ? items << FIRST : 0) | (sortsOf(kind, KEYS) << KEYS) | (kind & SHORT_ITEM);
}

/** Refuses an operation on a kind of value for which JavaScript would throw, or would convert it in silence. */
export function checkOperands(value: Value, kindOf: (operand: Value) => number): void {
  if (!("of" in value) || value.kind === "list" || value.kind === "object" || value.kind === "??") return;
  const name = value.kind === "spread" ? "..." : value.kind;
  for (const operand of value.of) {
    const kind = kindOf(operand);
    const demand = (field: number, sorts: number, needs: string, cures: Record<number, string> = {}): void => {
      const wrong = SORT_NAMES.findIndex((_, bit) => sortsOf(kind, field) & ~sorts & (1 << bit));
      if (wrong < 0) return;
      const what = { [SELF]: "this", [ITEMS]: "an item here", [KEYS]: "a key here" }[field];
      const cure = cures[1 << wrong] ? `: ${cures[1 << wrong]}` : "";
      const at = value.kind === "+" ? operand.at : value.at;
      throw new Refusal(at, `${name} needs ${needs}, and ${what} can be ${SORT_NAMES[wrong]}${cure}`);
    };
    const demandList = (ofText: string): void =>
      demand(SELF, LIST, "an array", { [TEXT]: ofText, [NULL]: "write (v ?? [])" });

    if (value.kind === "spread") demandList("leave out the dots");
    else if (value.kind === "join") {
      demandList("leave out the join");
      demand(ITEMS, TEXT | NULL, "an array of texts", { [LIST]: "take its text with $, or pick a part with @" });
    } else if (value.kind === "fromEntries") {
      const pairs = 'pairs, such as those of (@key "=" @value)*';
      demandList("give it pairs");
      demand(ITEMS, LIST, pairs);
      demand(KEYS, TEXT, "keys that are texts", { [LIST]: "take its text with $" });
      if (kind & SHORT_ITEM) throw new Refusal(value.at, `${name} needs ${pairs}, and an item here can be shorter`);
    } else
      demand(SELF, TEXT, "a text", { [NULL]: 'write (v ?? "")', [LIST]: 'take its text with $, or write v.join("")' });
  }
}
