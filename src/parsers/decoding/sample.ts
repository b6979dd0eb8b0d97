import { asBuffer, endOfAscii } from "./bytes.ts";

/**
 * What guesses, hints and warnings know of a document: its beginning, a character a byte, with the middle of every long
 * run of ASCII left out. It grows window by window, and comes out the same wherever those are cut.
 */
export type Sample = string;

/** It keeps a guess within a few milliseconds. */
const SAMPLE_BYTES = 2048;
/** What stays of each end of a run of ASCII: enough for the rest of a word. */
const EDGE = 16;
/** The last run may yet be shortened, so a sample is final only once that lies past the part that is read. */
const FULL = SAMPLE_BYTES + 2 * EDGE;

const LONG_RUN = new RegExp(`([^\\x80-\\xff]{${EDGE}})[^\\x80-\\xff]+([^\\x80-\\xff]{${EDGE}})`, "g");
const PIECE_BYTES = 512;

/** The sample of a document that goes on with `more`. */
export function extendSample(sample: Sample, more: Uint8Array): Sample {
  const bytes = asBuffer(more);
  let grown = sample;
  for (let at = 0; at < bytes.length && grown.length < FULL; ) {
    const foreign = endOfAscii(bytes, at);
    const runStart = Math.min(at + EDGE, foreign);
    const piece =
      bytes.toString("latin1", at, runStart) +
      bytes.toString("latin1", Math.max(runStart, foreign - EDGE), foreign + PIECE_BYTES);
    grown = grown.slice(0, -2 * EDGE) + (grown.slice(-2 * EDGE) + piece).replace(LONG_RUN, "$1$2");
    at = foreign + PIECE_BYTES;
  }
  return grown.slice(0, FULL);
}

/** A sample may stop within a character. Where the document `ends` with it, a line end shows that nothing was cut. */
export const sampleBytes = (sample: Sample, ends: boolean): Buffer =>
  Buffer.from(ends ? `${sample}\n` : sample, "latin1").subarray(0, SAMPLE_BYTES);
