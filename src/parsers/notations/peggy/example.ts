import { encode, type Parser, parse, recognize, sample, verify } from "../../../core/index.ts";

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
  const samples = sample(parser, { count: SAMPLES }).toSorted((a, b) => oddity(a) - oddity(b));
  let best = samples.find((input) => accepts(parser, input)) ?? "";
  for (const [pattern, plainer] of TIDYING) {
    const tidied = best.replace(pattern, plainer);
    if (tidied !== "" && tidied !== best && accepts(parser, tidied)) best = tidied;
  }
  return best;
}

/** A conversion can still refuse what is recognized. So can trusted code, but that must not run here. */
function accepts(parser: Parser, input: string): boolean {
  if (verify(parser).code !== "trusted") return parse(parser, input).ok;
  const result = recognize(parser, encode(input), { engine: "adaptive" });
  if (result.ok) result.tape.release();
  return result.ok;
}

/** How far from the best length it is, as a ratio, and how much of it is neither letters nor digits. */
function oddity(input: string): number {
  const { length } = input.replace(/\s/g, "");
  const signs = input.replace(/[A-Za-z\d]/g, "").length;
  return Math.abs(Math.log((length + 1) / BEST_LENGTH)) + (2 * signs) / (input.length + 1);
}
