import { forever, jump, repeatWhile, returns, type Statement, when } from "../wasm/code.ts";
import type { Callable, Local, ModuleBuilder } from "../wasm/module.ts";
import {
  add,
  and,
  atLeastUnsigned,
  atMost,
  load,
  loadLong,
  loadVector,
  masks,
  max,
  min,
  not,
  shiftRight,
  store,
  storePair,
  subtract,
} from "../wasm/operators.ts";
import { MAP_BYTES, MAP_COUNT, MAP_STARTS, MAPS, read, TEXT } from "./addresses.ts";
import { outsiders } from "./byte-tests.ts";
import type { Bytes } from "./bytes.ts";

/** A map begins this far before the place that needs it, since a parse may go back a little. */
const BEHIND = 32;
/** One load from a map tells of at least this many bytes. */
const AT_ONCE = 56;

/** Where a map begins when it has not been drawn for this text: no position is near it. */
const NOWHERE = -(2 ** 30);

/**
 * Finds where runs end. For each set of bytes there is a map of a stretch of the text, with a bit for each byte that is
 * not in the set, which is drawn sixteen bytes at a time. Looking there takes half as long as testing the next sixteen.
 */
export class Runs {
  readonly #module: ModuleBuilder<string>;
  readonly #indexes = new Map<Bytes, number>();

  constructor(module: ModuleBuilder<string>) {
    this.#module = module;
  }

  /** Must run before each match, and be asked for after all the scans. */
  get forgetMaps(): Statement {
    return [...this.#indexes.values()].map((index) => store(0, MAP_STARTS + 4 * index, NOWHERE));
  }

  /** `while (the byte at p is among members) p++`. Nothing, if the grammar has no map left for this set. */
  scan(members: Bytes, p: Local, mask: Local<"i64">, scratch: Local): Statement | undefined {
    const look = this.outsidersFrom(members, p, mask, scratch);
    return (
      look &&
      forever((done) => [
        look,
        when(not(masks.isEmpty(mask)), [p.increase(masks.lowest(mask)), jump(done)]),
        p.increase(AT_ONCE),
      ])
    );
  }

  /** Sets the mask's bit for each byte from `p` on that is not among the members. Nothing, as for `scan`. */
  outsidersFrom(members: Bytes, p: Local, mask: Local<"i64">, bit: Local): Statement | undefined {
    if (!this.#indexes.has(members) && this.#indexes.size < MAP_COUNT) this.#indexes.set(members, this.#indexes.size);
    const index = this.#indexes.get(members);
    if (index === undefined) return undefined;
    const [start, map] = [MAP_STARTS + 4 * index, MAPS + MAP_BYTES * index];
    return [
      bit.set(subtract(p, load(0, start))),
      when(atLeastUnsigned(bit, 8 * (MAP_BYTES - 8)), this.#draw(members, start, map).call([p], bit)),
      mask.set(masks.shiftRight(loadLong(shiftRight(bit, 3), map), and(bit, 7))),
    ];
  }

  /** `(p)` draws the map around that position, as far as the sentinel at most, and gives its place in the map. */
  #draw(members: Bytes, start: number, map: number): Callable {
    return this.#module.define(members, [1, 1], ([p], locals) =>
      locals.ints(3, ([from, at, last]) =>
        locals.vector((bytes) => [
          [from.set(max(subtract(p, BEHIND), 0)), store(0, start, from), at.set(0)],
          last.set(min(read("end"), add(from, 8 * MAP_BYTES - 1))),
          repeatWhile(atMost(from, last), () => [
            [0, 1, 2, 3].map((quarter) => [
              bytes.set(loadVector(from, TEXT + 16 * quarter)),
              storePair(at, map + 2 * quarter, outsiders(bytes, members)),
            ]),
            [from.increase(64), at.increase(8)],
          ]),
          returns(subtract(p, load(0, start))),
        ]),
      ),
    );
  }
}
