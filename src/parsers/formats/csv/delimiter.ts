import { decode } from "../../../core/index.ts";
import type { Note } from "../../document/entry.ts";
import { asQuery, DETECTED, type Dialect, nameOf } from "./dialect.ts";
import { type Beginning, type Sample, takeSample } from "./sample.ts";

/** The sample of the likeliest delimiter, and a warning if another might be meant. */
export function detectDelimiter(beginning: Beginning, start: number, style: Dialect): { sample: Sample; note?: Note } {
  const { text } = beginning;
  const sampleBy = (delimiter: string): Sample => takeSample(beginning, start, { ...style, delimiter });
  const [usual, ...others] = DETECTED.filter((sign) => sign !== style.comment);
  const first = sampleBy(usual);
  const seen = Buffer.from(text.buffer, text.byteOffset + start, first.end - start);
  const samples = [first, ...others.filter((sign) => seen.includes(sign.charCodeAt(0))).map(sampleBy)];
  const [best = first, ...rivals] = samples.filter(({ width }) => width > 1).sort((a, b) => b.share - a.share);

  const tied = rivals.filter(({ share }) => share === best.share);
  const rival = best.delimiter === "," ? rivals.find((other) => dividesDecimals(text, other)) : undefined;
  if (rival && tied.includes(rival) && hasOnlyDecimalCommas(decode(text, start, rival.end)))
    return guessed(rival, [best]);
  if (tied.length > 0) return guessed(best, tied);
  return rival ? guessed(best, [rival]) : { sample: best };
}

const hasOnlyDecimalCommas = (text: string): boolean => !/(?<!\d),|,(?!\d)|,\d+,/.test(text);

/** Whether this delimiter divides the first row, and the commas below it could all, or nearly all, be decimal ones. */
function dividesDecimals(text: Uint8Array, { records, width, end }: Sample): boolean {
  if (records.length < 2) return false;
  const below = decode(text, records[1].start, end);
  if (records[0].width === width && hasOnlyDecimalCommas(below)) return true;
  // One row may be short, the first too, and a price may be written "2,-".
  const [commas, decimal] = [/,/g, /\d,\d/g].map((pattern) => below.match(pattern)?.length ?? 0);
  return records.every((record) => record.width > 1) && decimal > 0 && 2 * decimal >= commas;
}

function guessed(sample: Sample, rivals: readonly Sample[]): { sample: Sample; note: Note } {
  const names = [sample, ...rivals].map(({ delimiter }) => nameOf(delimiter));
  const message = `The delimiter could be ${names.join(" or ")}, and ${names[0]} was taken. Send ${asQuery("delimiter", rivals[0].delimiter)} if that is wrong.`;
  return { sample, note: { code: "delimiter_guessed", message } };
}
