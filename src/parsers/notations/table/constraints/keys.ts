import { Abort, encode } from "../../../../core/index.ts";
import { type Cell, Draft } from "../types/cell.ts";
import type { FieldType } from "../types/field-type.ts";
import { ABSENT, type ByteIndex, claim, emptyIndex } from "./byte-index.ts";

/** Fields whose values, together, no two rows may share. */
export interface Key {
  readonly name: "primaryKey" | "unique" | "uniqueKeys";
  readonly fields: readonly number[];
}

/** What the keys of one table may take, each counted as its bytes and `KEY_OVERHEAD`. */
export const MAX_KEY_BYTES = 256 * 2 ** 20;
/** A key's length and line, and its share of the hash table. */
const KEY_OVERHEAD = 32;

/** The keys of the rows so far. Plain data. */
export interface SeenKeys {
  readonly indexes: readonly ByteIndex[];
  room: number;
}

export const noKeysSeen = (keys: readonly Key[]): SeenKeys => ({ indexes: keys.map(emptyIndex), room: MAX_KEY_BYTES });

/** It is in no UTF-8, so ("a", "bc") and ("ab", "c") stay apart. */
const BETWEEN = 0xff;
const draft = new Draft();

interface Part {
  readonly cell: Cell;
  readonly type: FieldType;
}

function joined(parts: readonly Part[]): Pick<Cell, "text" | "start" | "end"> {
  draft.length = 0;
  for (const { cell, type } of parts) {
    if (type.identity) draft.copy(encode(type.identity(cell)));
    else draft.copy(cell.text, cell.start, cell.end);
    draft.byte(BETWEEN);
  }
  return { text: draft.bytes, start: 0, end: draft.length };
}

/** Remembers a row's key. It gives the line that had it first, or `ABSENT`. Past the limit it aborts at `offset`. */
export function claimKey(seen: SeenKeys, key: number, parts: readonly Part[], line: number, offset: number): number {
  const { cell, type } = parts[0];
  const { text, start, end } = parts.length > 1 || type.identity ? joined(parts) : cell;
  const size = end - start + KEY_OVERHEAD;
  cell.source.engine.spend(size, offset);
  if (size > seen.room) {
    const message = `the keys up to this row take more than ${MAX_KEY_BYTES / 2 ** 20} MiB to remember: split the table`;
    throw new Abort("too_costly", message, offset);
  }
  const first = claim(seen.indexes[key], text, start, end, line);
  if (first === ABSENT) seen.room -= size;
  return first;
}
