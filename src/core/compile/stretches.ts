import type { Grid } from "../output/grid.ts";
import { resetRegisters, TUNING } from "../run/registers.ts";
import { repeatWhile, returns } from "../wasm/code.ts";
import type { Callable } from "../wasm/module.ts";
import { equal, less, load, loadByte, max, storeByte } from "../wasm/operators.ts";
import { type Exports, isTrap } from "../wasm/platform.ts";
import type { RecognizerModule } from "./accounting.ts";
import { CHUNK, CHUNK_END, SENTINEL, Slot, TEXT, write } from "./addresses.ts";
import { NO_ROOM, NO_TABLE } from "./memo-host.ts";
import type { Workspace } from "./workspace.ts";

// A grammar on stretches of a text that is in a workspace already. No JSON is being written meanwhile, so the chunk
// holds the captures, or the stretches that are sifted and then a byte for each.

const AT_ONCE = 2 ** 12;
const MARKS = CHUNK + 8 * AT_ONCE;

/** The interpreter must decide. */
export const UNDECIDED = -2;

/** `within(start, end)` is `match` with a sentinel at `end` meanwhile. `sift(count)` does that for each stretch. */
export function stretchFunctions(module: RecognizerModule, match: Callable): Record<string, Callable> {
  const within = module.define("within", [2, 1], ([p, end], locals) =>
    locals.ints(1, ([beyond]) => [
      [beyond.set(loadByte(end, TEXT)), storeByte(end, TEXT, SENTINEL)],
      [write("stride", 2 ** 30), write("maxDepth", 2 ** 30), write("lastEntry", CHUNK_END)],
      match.call([p, end, CHUNK], p),
      storeByte(end, TEXT, beyond),
      returns(max(p, -1)),
    ]),
  );
  const sift = module.define("sift", [1, 0], ([count], locals) =>
    locals.ints(2, ([index, span]) => [
      [index.set(0), span.set(CHUNK)],
      repeatWhile(less(index, count), () => [
        storeByte(index, MARKS, equal(within.of(load(span), load(span, 4)), load(span, 4))),
        [index.increase(1), span.increase(8)],
      ]),
    ]),
  );
  return { within, sift };
}

export class Stretches {
  /** The tape of the latest match. */
  readonly captures: Int32Array;
  readonly #workspace: Workspace;
  readonly #text: Uint8Array;
  readonly #within: Exports[string];
  readonly #sift: Exports[string];
  readonly #backtracks: boolean;

  constructor(workspace: Workspace, text: Uint8Array, { within, sift }: Exports, backtracks: boolean) {
    this.captures = workspace.chunk;
    this.#workspace = workspace;
    this.#text = text;
    this.#within = within;
    this.#sift = sift;
    this.#backtracks = backtracks;
  }

  /** Where the match ends, -1 if there is none, or `UNDECIDED`. */
  match(start: number, end: number): number {
    const workspace = this.#workspace;
    if (this.#backtracks) {
      resetRegisters(workspace.registers, start, Infinity, TUNING);
      workspace.registers[Slot.filter] = TEXT;
      workspace.host = NO_TABLE;
    }
    try {
      return this.#within(start, end);
    } catch (error) {
      this.#recover(error, end);
      return UNDECIDED;
    }
  }

  /** `Matcher.sift`, if it can be done. A grammar that backtracks needs its registers set for each stretch. */
  sift(grid: Grid, column: number, known: Uint8Array): boolean {
    if (this.#backtracks) return false;
    const { bytes, chunk } = this.#workspace;
    for (let first = 0; first < grid.rows; first += AT_ONCE) {
      const some = Math.min(grid.rows - first, AT_ONCE);
      grid.copySpans(column, first, some, chunk);
      try {
        this.#sift(some);
      } catch (error) {
        for (let span = 0; span < some; span++) this.#recover(error, chunk[2 * span + 1]);
        return false;
      }
      known.set(bytes.subarray(MARKS, MARKS + some), first);
    }
    return true;
  }

  /** Code that was cut short has left its sentinel in the text. */
  #recover(error: unknown, end: number): void {
    this.#workspace.bytes[TEXT + end] = this.#text[end] ?? SENTINEL;
    if (!isTrap(error) && error !== NO_ROOM && !(error instanceof RangeError)) throw error;
  }
}
