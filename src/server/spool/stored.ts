import { type OpenFile, readAt } from "./file.ts";

/** A document's bytes, in memory or on disk. */
export type Stored = Buffer | OpenFile;

export const sizeOf = (stored: Stored): number => ("fd" in stored ? stored.size : stored.length);

/** Some of its bytes, as far as it goes. Those on disk are read into `room`, if that is large enough. */
export function bytesOf(stored: Stored, position: number, length: number, room?: Buffer): Buffer {
  if (!("fd" in stored)) return stored.subarray(position, position + length);
  const count = Math.min(length, stored.size - position);
  return readAt(stored, position, room && room.length >= count ? room.subarray(0, count) : Buffer.allocUnsafe(count));
}
