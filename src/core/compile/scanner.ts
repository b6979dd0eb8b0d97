import type { CharSet } from "../grammar/char-set.ts";
import {
  block,
  both,
  either,
  forever,
  given,
  type Int,
  jump,
  pick,
  returns,
  type Statement,
  when,
} from "../wasm/code.ts";
import type { Local, Locals, ModuleBuilder } from "../wasm/module.ts";
import {
  add,
  and,
  atLeast,
  differs,
  equal,
  less,
  load,
  loadByte,
  loadPair,
  loadVector,
  not,
  or,
  shiftLeft,
  trailingZeros,
} from "../wasm/operators.ts";
import { SENTINEL, TEXT } from "./addresses.ts";
import { ANYWHERE, AT_BOUNDARY, among, outsiders } from "./byte-tests.ts";
import { ASCII, BEYOND_ASCII, type Bytes, CONTINUATIONS, leadBytes, oneByte, sureBytes, within } from "./bytes.ts";

/** The bytes of a run that are tested one by one. Most runs are short, and a branch that is predicted costs less than a wide load. */
const NARROW_BYTES = 2;

/** The part of a set of lead bytes that can be scanned as a run, which takes every character beyond ASCII or none. */
export const scannable = (leads: Bytes): Bytes => (within(BEYOND_ASCII, leads) ? leads : leads & ASCII);

/** Writes the code of one function that looks at the text, at the position `p`. `known` is what the next byte is among. */
export class Scanner {
  readonly #module: ModuleBuilder<string>;
  readonly #locals: Locals;
  readonly #p: Local;
  readonly #byte: Local;

  constructor(module: ModuleBuilder<string>, locals: Locals, p: Local, scratch: Local) {
    this.#module = module;
    this.#locals = locals;
    this.#p = p;
    this.#byte = scratch;
  }

  get atEnd(): Int {
    return equal(loadByte(this.#p, TEXT), SENTINEL);
  }

  nextIs(bytes: Bytes, known = AT_BOUNDARY): Int {
    const test = among(this.#byte, bytes, known);
    return typeof test === "number" ? test : given(this.#byte.set(loadByte(this.#p, TEXT)), test);
  }

  /** `if (next is not in set) fail; p += its width` */
  one(set: CharSet, known = AT_BOUNDARY, fail: Statement): Statement {
    const p = this.#p;
    const [leads, sure] = [leadBytes(set) & known, sureBytes(set)];
    const doubtful = within(leads, sure) ? 0 : both(this.nextIs(leads & ~sure, known), this.#isMember(set));
    const member = doubtful === 0 ? this.nextIs(sure, known) : either(this.nextIs(sure, known), doubtful);
    const lead = this.#byte;
    const wider = when(atLeast(lead, 0x80), p.increase(add(1, add(atLeast(lead, 0xe0), atLeast(lead, 0xf0)))));
    return [when(not(member), fail), !within(leads, ASCII) && [lead.set(loadByte(p, TEXT)), wider], p.increase(1)];
  }

  /** `if (text at p is not bytes) fail; p += bytes.length`, four bytes at a time. */
  literal(bytes: Uint8Array, known: Bytes | undefined, fail: Statement): Statement {
    const tests: Statement[] = [];
    for (let at = within(known, oneByte(bytes[0])) ? 1 : 0; at < bytes.length; ) {
      const size = bytes.length - at >= 4 ? 4 : bytes.length - at >= 2 ? 2 : 1;
      const wanted = bytes.subarray(at, at + size).reduceRight((word, byte) => (word << 8) | byte, 0);
      tests.push(when(differs({ 1: loadByte, 2: loadPair, 4: load }[size](this.#p, TEXT + at), wanted), fail));
      at += size;
    }
    return [tests, this.#p.increase(bytes.length)];
  }

  /** `while (next is among leads) p += its width`, sixteen bytes at a time. The leads are `scannable`. */
  run(leads: Bytes): Statement {
    const [p, stops] = [this.#p, this.#byte];
    const members = within(leads, ASCII) ? leads : leads | CONTINUATIONS;
    return block((done) => [
      Array.from({ length: NARROW_BYTES }, () => [
        when(not(this.nextIs(members, ANYWHERE)), jump(done)),
        p.increase(1),
      ]),
      this.#locals.vector((bytes) =>
        forever(() => [
          bytes.set(loadVector(p, TEXT)),
          stops.set(outsiders(bytes, members)),
          when(stops, [p.increase(trailingZeros(stops)), jump(done)]),
          p.increase(16),
        ]),
      ),
    ]);
  }

  /** Whether the next character, which is beyond ASCII, is in the set: a binary search, written out. */
  #isMember(set: CharSet): Int {
    const search = this.#module.define(set, [1, 1], ([p], locals) =>
      locals.ints(2, ([point, lead]) => {
        const more = (at: number): Statement => point.set(or(shiftLeft(point, 6), and(loadByte(p, TEXT + at), 0x3f)));
        /** The first `low` flips are at or below the point, and those from `high` on are above it. */
        const between = (low: number, high: number, middle = (low + high) >> 1): Statement =>
          low === high
            ? returns(low & 1)
            : when(less(point, set[middle]), between(low, middle), between(middle + 1, high));
        return [
          lead.set(loadByte(p, TEXT)),
          point.set(and(lead, pick(less(lead, 0xe0), 0x1f, pick(less(lead, 0xf0), 0x0f, 0x07)))),
          more(1),
          when(atLeast(lead, 0xe0), [more(2), when(atLeast(lead, 0xf0), more(3))]),
          between(set.filter((flip) => flip <= 0x80).length, set.length),
        ];
      }),
    );
    return search.of(this.#p);
  }
}
