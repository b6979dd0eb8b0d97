import { BRANCH } from "../output/layout.ts";
import { bare, isWrapper, type Part } from "../verify/graph.ts";
import { AT_BOUNDARY } from "./byte-tests.ts";
import { ASCII, type Bytes, LEADS, leadBytes, listBytes, oneByte, sureBytes, within } from "./bytes.ts";
import type { FirstBytes } from "./first-bytes.ts";
import { scannable } from "./scanner.ts";

/**
 * A loop's item that is like `"," $[^,\n]*` on most text. If the separator is followed by any number of `members`, and
 * those by one of `ends`, it is sure to match up to there, and to capture just one leaf, of the members.
 */
export interface Field {
  readonly separator: number;
  readonly members: Bytes;
  readonly ends: Bytes;
  readonly tag: number;
}

/** Where a match has got to in such a text. With no members, it goes from the separator straight to the end. */
type Place = "separator" | "first member" | "later member" | "end";

/** What must be true of the text for a match to have got to its place, and what it has captured. */
interface Progress extends Omit<Field, "tag"> {
  readonly place: Place;
  readonly leaves: readonly { tag: number; from: Place; to: Place }[];
}

/** Real fields are small, and shared parts could make the search long. */
const MOST_VISITS = 100;

/** Runs the item on a field with members and on one without, and leaves out the bytes that would lead it elsewhere. */
export function fieldOf(item: Part, firstBytes: (part: Part) => FirstBytes): Field | undefined {
  let visits = 0;
  let afterSeparator: Place = "first member";

  function walk(part: Part, now: Progress | undefined, capturing: boolean, start?: Place): Progress | undefined {
    if (!now || ++visits > MOST_VISITS || part.slot >= 0) return undefined;
    const { node, children } = part;
    switch (node.kind) {
      case "empty":
        return now;
      case "set":
      case "literal":
        return takeOne(firstBytes(part).single, now, afterSeparator);
      case "loop":
        return takeRun(children[0], now, capturing);
      case "seq":
        return children.reduce<Progress | undefined>((before, child) => walk(child, before, capturing, start), now);
      case "choice":
        return children.reduce<{ taken?: Progress; left?: Progress }>(
          ({ taken, left }, child) => ({
            taken: taken ?? walk(child, left, capturing, start),
            left: left && passOver(firstBytes(child).guard, left),
          }),
          { left: now },
        ).taken;
      case "mute":
        return walk(children[0], now, false);
      case "widen":
        return walk(children[0], now, capturing, start ?? now.place);
      case "capture": {
        const after = walk(children[0], now, false);
        if (!after || !capturing) return after;
        const leaf = { tag: part.tag, from: start ?? now.place, to: after.place };
        return part.tag & BRANCH ? undefined : { ...after, leaves: [...after.leaves, leaf] };
      }
      default:
        return isWrapper(part) ? walk(children[0], now, capturing, start) : undefined;
    }
  }

  const tagOf = (done: Progress | undefined): number | undefined => {
    const [leaf, another] = done?.place === "end" ? done.leaves : [];
    return leaf?.from === afterSeparator && leaf.to === "end" && !another ? leaf.tag : undefined;
  };
  const nothingYet = { place: "separator", leaves: [] } as const;
  const filled = walk(item, { ...nothingYet, separator: -1, members: LEADS, ends: AT_BOUNDARY }, true);
  const tag = tagOf(filled);
  if (!filled || tag === undefined) return undefined;
  afterSeparator = "end";
  const empty = walk(item, { ...filled, ...nothingYet }, true);
  if (!empty || tagOf(empty) !== tag || !within(oneByte(empty.separator), empty.ends)) return undefined;
  const members = scannable(empty.members);
  return members === 0n ? undefined : { separator: empty.separator, members, ends: empty.ends, tag };
}

function takeOne(sure: Bytes, now: Progress, afterSeparator: Place): Progress | undefined {
  if (now.place === "first member") return { ...now, place: "later member", members: now.members & sure };
  const [separator, another] = listBytes(sure & ASCII);
  const isSeparator = now.place === "separator" && separator !== undefined && another === undefined;
  return isSeparator ? { ...now, place: afterSeparator, separator } : undefined;
}

function takeRun(item: Part, now: Progress, capturing: boolean): Progress | undefined {
  const { node } = capturing ? item : bare(item);
  if (node.kind !== "set" || now.place === "separator") return undefined;
  const members = now.place === "end" ? now.members : now.members & sureBytes(node.set);
  return { ...now, place: "end", members, ends: now.ends & ~leadBytes(node.set) };
}

/** For an alternative to be passed over, the next byte must be outside its guard. */
function passOver(guard: Bytes | undefined, now: Progress): Progress | undefined {
  if (guard === undefined) return undefined;
  if (now.place === "first member") return { ...now, members: now.members & ~guard };
  return now.place === "end" ? { ...now, ends: now.ends & ~guard } : undefined;
}
