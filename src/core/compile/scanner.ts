import type { CharSet } from "../grammar/char-set.ts";
import {
  block,
  both,
  either,
  given,
  type Int,
  jump,
  repeatWhile,
  returns,
  type Statement,
  when,
} from "../wasm/code.ts";
import type { Local, ModuleBuilder } from "../wasm/module.ts";
import {
  add,
  atLeast,
  atLeastUnsigned,
  differs,
  equal,
  load,
  loadByte,
  loadPair,
  not,
  swapBytes,
  xor,
} from "../wasm/operators.ts";
import { SENTINEL, TEXT } from "./addresses.ts";
import { ANYWHERE, AT_BOUNDARY, among } from "./byte-tests.ts";
import { ASCII, BEYOND_ASCII, type Bytes, CONTINUATIONS, leadBytes, oneByte, sureBytes, within } from "./bytes.ts";
import type { Runs } from "./runs.ts";

/** The bytes of a run that are tested one by one. Many runs are empty, and a branch that is predicted costs next to nothing. */
const NARROW_BYTES = 1;

/** A set with more flips beyond ASCII is searched, in a function of its own. */
const FEW_FLIPS = 6;

/** The part of a set of lead bytes that can be scanned as a run, which takes every character beyond ASCII or none. */
export const scannable = (leads: Bytes): Bytes => (within(BEYOND_ASCII, leads) ? leads : leads & ASCII);

/** Every byte that a run of characters with these `scannable` leads can hold. */
export const bytesIn = (leads: Bytes): Bytes => (within(leads, ASCII) ? leads : leads | CONTINUATIONS);

/** Writes the code of one function that looks at the text, at the position `p`. `known` is what the next byte is among. */
export class Scanner {
  readonly #module: ModuleBuilder<string>;
  readonly #runs: Runs;
  readonly #p: Local;
  readonly #byte: Local;

  constructor(module: ModuleBuilder<string>, runs: Runs, p: Local, scratch: Local) {
    this.#module = module;
    this.#runs = runs;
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

  /** `while (next is among leads) p += its width`. The leads are `scannable`. */
  run(leads: Bytes, mask: Local<"i64">): Statement {
    const p = this.#p;
    const members = bytesIn(leads);
    const isMember = this.nextIs(members, ANYWHERE);
    return block((done) => [
      Array.from({ length: NARROW_BYTES }, () => [when(not(isMember), jump(done)), p.increase(1)]),
      this.#runs.scan(members, p, mask, this.#byte) ?? repeatWhile(isMember, () => p.increase(1)),
    ]);
  }

  /** Whether the next character, which is beyond ASCII, is in the set. UTF-8 sorts as code points do, so it is not decoded. */
  #isMember(set: CharSet): Int {
    const below = set.filter((flip) => flip <= 0x80).length;
    const word = this.#byte;
    const loaded = [word.set(load(this.#p, TEXT)), word.set(swapBytes(word))];
    if (set.length - below <= FEW_FLIPS)
      return given(
        loaded,
        set.slice(below).reduce<Int>((inside, flip) => xor(inside, atLeastUnsigned(word, sortKeyOf(flip))), below & 1),
      );

    const search = this.#module.define(set, [1, 1], ([key]) => {
      /** A binary search, written out. The first `low` flips are at or below the key, and those from `high` on above it. */
      const between = (low: number, high: number, middle = (low + high) >> 1): Statement =>
        low === high
          ? returns(low & 1)
          : when(atLeastUnsigned(key, sortKeyOf(set[middle])), between(middle + 1, high), between(low, middle));
      return between(below, set.length);
    });
    return given(loaded, search.of(word));
  }
}

/** The first four bytes of a text that begins with this code point and goes on with zeros, the first of them highest. */
function sortKeyOf(point: number): number {
  const width = point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  let key = (0xff00 >> width) << 24;
  for (let at = 0; at < width; at++)
    key |= (((point >> (6 * (width - 1 - at))) & 0x3f) | (at > 0 ? 0x80 : 0)) << (24 - 8 * at);
  return key;
}
