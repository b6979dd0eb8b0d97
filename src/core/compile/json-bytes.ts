import { encode } from "../grammar/utf8.ts";
import { forever, type Int, jump, pick, repeatWhile, returns, type Statement, when } from "../wasm/code.ts";
import type { Callable, Local, Locals, ModuleBuilder } from "../wasm/module.ts";
import {
  add,
  and,
  atLeast,
  atMost,
  differs,
  equal,
  greater,
  inRange,
  less,
  loadByte,
  loadVector,
  long,
  not,
  or,
  shiftRight,
  store,
  storeByte,
  storeLong,
  storeVector,
  subtract,
  trailingZeros,
} from "../wasm/operators.ts";
import { CHUNK_END, TEXT } from "./addresses.ts";
import { outsiders } from "./byte-tests.ts";
import { ASCII, BEYOND_ASCII, CONTINUATIONS, oneByte } from "./bytes.ts";

export const IMPORTS = {
  /** `(o)` hands over the chunk, and gives the address at which to go on. */
  flush: [1, 1],
  /** `(entry, form, o, levels)` has JavaScript write an entry, and gives the same. */
  compute: [4, 1],
} as const;

export type WriterModule = ModuleBuilder<keyof typeof IMPORTS>;

/** What a JSON string holds as it is. */
const UNESCAPED = (ASCII | BEYOND_ASCII | CONTINUATIONS) & ~(oneByte(0x20) - 1n) & ~oneByte(0x22) & ~oneByte(0x5c);
const SHORT_ESCAPES = { '"': '"', "\\": "\\", "\n": "n", "\r": "r", "\t": "t", "\b": "b", "\f": "f" };

/** Fixed JSON is written in pieces of up to this size, with room made for each. */
const PIECE = 256;

/**
 * Writes the code of one function that adds bytes to the chunk, at the address `o`. Stores are wide, and may leave
 * anything after the new `o`, where the next store overwrites it. Nothing after `o` is ever handed over.
 */
export class JsonBytes {
  readonly #module: WriterModule;
  readonly #locals: Locals;
  readonly #o: Local;

  constructor(module: WriterModule, locals: Locals, o: Local) {
    this.#module = module;
    this.#locals = locals;
    this.#o = o;
  }

  /** After this, a piece and a few bytes more will fit. */
  get room(): Statement {
    return when(greater(this.#o, CHUNK_END), this.#module.host.flush.call([this.#o], this.#o));
  }

  byte(byte: Int): Statement {
    return [storeByte(this.#o, 0, byte), this.#o.increase(1)];
  }

  get dropComma(): Statement {
    return this.#o.set(subtract(this.#o, equal(loadByte(subtract(this.#o, 1)), 0x2c)));
  }

  fixed(json: string): Statement {
    const bytes = encode(json);
    const pieces: Statement[] = [];
    for (let from = 0; from < bytes.length; from += PIECE) {
      const piece = bytes.subarray(from, from + PIECE);
      pieces.push(this.room);
      for (let at = 0; at < piece.length; at += 8) {
        const word = piece.subarray(at, at + 8).reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n);
        pieces.push(piece.length - at <= 4 ? store(this.#o, at, Number(word)) : storeLong(this.#o, at, long(word)));
      }
      pieces.push(this.#o.increase(piece.length));
    }
    return pieces;
  }

  /** Copies the bytes from `base + from` up to `base + to`. Room must have been made. */
  copy(from: Local, to: Local, base = TEXT): Statement {
    const o = this.#o;
    const long = this.#module.define("copy", [3, 1], ([from, to, o], locals) => [
      repeatWhile(less(from, to), () => [
        new JsonBytes(this.#module, locals, o).room,
        storeVector(o, 0, loadVector(from)),
        from.increase(16),
        o.increase(16),
      ]),
      returns(subtract(o, subtract(from, to))),
    ]);
    return when(
      atMost(subtract(to, from), 16),
      [storeVector(o, 0, loadVector(from, base)), o.increase(subtract(to, from))],
      long.call([add(from, base), add(to, base), o], o),
    );
  }

  /** `copy` for text that goes inside a string. */
  escaped(from: Local, to: Local): Statement {
    const o = this.#o;
    return this.#locals.vector((bytes) => [
      bytes.set(loadVector(from, TEXT)),
      when(
        atMost(subtract(to, from), trailingZeros(or(outsiders(bytes, UNESCAPED), 1 << 16))),
        [storeVector(o, 0, bytes), o.increase(subtract(to, from))],
        this.#escaper.call([from, to, o], o),
      ),
    ]);
  }

  /** `repeat { copy up to sixteen bytes, as far as the first that needs an escape; write that escape }` */
  get #escaper(): Callable {
    return this.#module.define("escape", [3, 1], ([from, to, o], locals) =>
      locals.ints(2, ([count, byte]) =>
        locals.vector((bytes) => {
          const out = new JsonBytes(this.#module, locals, o);
          const hex = (half: Int): Int => add(half, pick(less(half, 10), 0x30, 0x61 - 10));
          return forever((_, again) => [
            out.room,
            bytes.set(loadVector(from, TEXT)),
            storeVector(o, 0, bytes),
            count.set(outsiders(bytes, UNESCAPED)),
            when(and(equal(count, 0), greater(subtract(to, from), 16)), [
              from.increase(16),
              o.increase(16),
              jump(again),
            ]),
            count.set(trailingZeros(count)),
            when(atLeast(count, subtract(to, from)), returns(add(o, subtract(to, from)))),
            byte.set(loadByte(add(from, count), TEXT)),
            from.increase(add(count, 1)),
            o.increase(count),
            Object.entries(SHORT_ESCAPES).map(([character, letter]) =>
              when(equal(byte, character.charCodeAt(0)), [out.byte(0x5c), out.byte(letter.charCodeAt(0)), jump(again)]),
            ),
            out.fixed("\\u00"),
            out.byte(hex(shiftRight(byte, 4))),
            out.byte(hex(and(byte, 15))),
          ]);
        }),
      ),
    );
  }
}

/** `(from, to)` says whether that text is spelled as JSON spells a number, or with `whole` an integer. */
export const isJsonNumber = (module: WriterModule, whole: boolean): Callable =>
  module.define(`is number ${whole}`, [2, 1], ([at, to]) => {
    const next = pick(less(at, to), loadByte(at, TEXT), 0);
    const take = (test: Int, then: Statement = false): Statement => when(test, [at.increase(1), then]);
    const isDigit = inRange(next, 0x30, 10);
    const digits = [when(not(isDigit), returns(0)), repeatWhile(isDigit, () => at.increase(1))];
    return [
      take(equal(next, 0x2d)),
      when(differs(next, 0x30), digits, at.increase(1)),
      !whole && take(equal(next, 0x2e), digits),
      !whole && take(equal(or(next, 0x20), 0x65), [take(or(equal(next, 0x2b), equal(next, 0x2d))), digits]),
      returns(equal(at, to)),
    ];
  });
