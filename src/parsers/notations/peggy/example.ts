import { type Parser, parse, sample } from "../../../core/index.ts";

const SAMPLES = 20;
const BEST_LENGTH = 30;

/** Ways to make random text plainer. Each is kept only if the grammar still accepts the result. */
const TIDYING: readonly [pattern: RegExp, plainer: string][] = [
  [/[^ -~\t\r\n]/gu, "x"],
  [/[!#$%&;?@\\^`~]/g, "x"],
  [/[ \t]+/g, " "],
  [/[\r\n]+/g, "\n"],
  [/\s+/g, " "],
  [/^\s+|\s+$/g, ""],
];

/** A short and plain input that the grammar accepts, or "" if none turns up. */
export function readableSample(parser: Parser): string {
  let best = sample(parser, { count: SAMPLES }).toSorted((a, b) => oddity(a) - oddity(b))[0] ?? "";
  for (const [pattern, plainer] of TIDYING) {
    const tidied = best.replace(pattern, plainer);
    if (tidied !== "" && tidied !== best && parse(parser, tidied).ok) best = tidied;
  }
  return best;
}

/** How far from the best length it is, as a ratio, and how much of it is neither letters nor digits. */
function oddity(input: string): number {
  const { length } = input.replace(/\s/g, "");
  const signs = input.replace(/[A-Za-z\d]/g, "").length;
  return Math.abs(Math.log((length + 1) / BEST_LENGTH)) + (2 * signs) / (input.length + 1);
}
