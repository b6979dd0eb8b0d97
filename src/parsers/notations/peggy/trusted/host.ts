import { Abort, encode, quote, Slicer } from "../../../../core/index.ts";
import { shorten } from "../../../document/shorten.ts";
import { runProgram } from "./program.ts";
import type { Script } from "./script.ts";

// Peggy counts in UTF-16 code units, and only a line feed ends its lines.

interface Place {
  offset: number;
  line: number;
  column: number;
}

interface Location {
  source: undefined;
  start: Place;
  end: Place;
}

/** What Peggy lets code use. */
export interface Helpers {
  input: string;
  options: object;
  text(): string;
  offset(): number;
  range(): { source: undefined; start: number; end: number };
  location(): Location;
  error(message: unknown, location?: Location): never;
  expected(description: unknown, location?: Location): never;
}

/** What the code says of an input can be shown to its sender, up to this length. */
const MAX_MESSAGE = 1000;

/** The value that a file's code gives `input`, which begins at the offset `origin` of the text that was parsed. */
export function evaluate(script: Script, program: readonly unknown[], input: string, origin: number): unknown {
  const slicer = new Slicer(encode(input), input);
  const indexOf = (offset: number): number => slicer.indexOf(offset - origin);
  const placeOf = placesIn(input);
  /** The match of the action that is running. */
  let [start, end] = [origin, origin];

  function refuse(message: unknown, location?: Location, details?: object): never {
    const index = location?.start?.offset;
    const offset = typeof index === "number" ? origin + encode(input.slice(0, Math.max(index, 0))).length : start;
    throw new Abort("syntax", String(message).slice(0, MAX_MESSAGE), offset, details);
  }

  const slice = (from: number, to: number): string => input.slice(indexOf(from), indexOf(to));
  const helpers: Helpers = {
    input,
    options: {},
    text: () => slice(start, end),
    offset: () => indexOf(start),
    range: () => ({ source: undefined, start: indexOf(start), end: indexOf(end) }),
    location: () => ({ source: undefined, start: placeOf(indexOf(start)), end: placeOf(indexOf(end)) }),
    error: (message, location) => refuse(message, location),
    expected(description, location) {
      const found = shorten(slice(start, end));
      return refuse(`expected ${description}, found ${quote(found)}`, location, {
        expected: [`${description}`],
        found,
      });
    },
  };

  try {
    const actions = script(helpers);
    return runProgram(program, {
      slice,
      act(index, labels, from, to) {
        const action = actions[index];
        start = from;
        end = to;
        return action(...labels);
      },
    });
  } catch (error) {
    if (error instanceof Abort) throw error;
    // Grammars also refuse their input by throwing, and that cannot be told from a slip in the code.
    return refuse(`the grammar's code threw: ${error instanceof Error ? error.message : String(error)}`);
  }
}

function placesIn(input: string): (offset: number) => Place {
  let lines: number[] | undefined;
  return (offset) => {
    lines ??= [0, ...Array.from(input.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [1, lines.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lines[middle] <= offset) low = middle + 1;
      else high = middle;
    }
    return { offset, line: low, column: offset - lines[low - 1] + 1 };
  };
}
