import {
  type Code,
  codeOf,
  type Expression,
  type Int,
  pick,
  type Statement,
  signed,
  type Type,
  unsigned,
} from "./code.ts";

export type Long = Expression<"i64">;
export type Vector = Expression<"v128">;

const operator =
  <Operands extends (Expression<Type> | number)[], T extends Type>(type: T, opcode: Code) =>
  (...operands: Operands): Expression<T> => ({ type, code: [operands.map(codeOf), opcode] });

const binary = (opcode: number) => operator<[Int, Int], "i32">("i32", opcode);

export const [equal, differs, less, greater, atMost, atLeast] = [0x46, 0x47, 0x48, 0x4a, 0x4c, 0x4e].map(binary);
export const [add, subtract, multiply, divide, remainder] = [0x6a, 0x6b, 0x6c, 0x6e, 0x70].map(binary);
export const [and, or, xor, shiftLeft, shiftRight] = [0x71, 0x72, 0x73, 0x74, 0x76].map(binary);
export const atLeastUnsigned = binary(0x4f);
export const trailingZeros = operator<[Int], "i32">("i32", 0x68);
export const countOnes = operator<[Int], "i32">("i32", 0x69);

export const not = (value: Int): Int => (typeof value === "number" ? Number(!value) : equal(value, 0));
export const complement = (value: Int): Int => xor(value, -1);
export const min = (a: Int, b: Int): Int => pick(less(a, b), a, b);
export const max = (a: Int, b: Int): Int => pick(greater(a, b), a, b);

const rotateLeft = binary(0x77);
export const swapBytes = (word: Int): Int =>
  or(rotateLeft(and(word, 0xff00ff00), 8), rotateLeft(and(word, 0x00ff00ff), 24));

/** Whether it is one of the `count` integers from `first` on. */
export const inRange = (value: Int, first: number, count: number): Int =>
  count === 1 ? equal(value, first) : binary(0x49)(subtract(value, first), count);

export const long = (value: bigint): Long => ({ type: "i64", code: [0x42, signed(BigInt.asIntN(64, value))] });

/** Operators on a mask of 64 bits. */
export const masks = {
  isEmpty: operator<[Long], "i32">("i32", 0x50),
  /** The index of the lowest bit that is set. */
  lowest: operator<[Long], "i32">("i32", [0x7a, 0xa7]),
  withoutLowest: (bits: Long): Long => ({ type: "i64", code: [bits.code, bits.code, long(1n).code, 0x7d, 0x83] }),
  shiftRight: operator<[Long, Int], "i64">("i64", [0xad, 0x88]),
};

/** One of 64 bits. The index counts modulo 64. */
export const bitOf = (bits: Long, index: Int): Int =>
  and({ type: "i32", code: [bits.code, codeOf(index), 0xad, 0x88, 0xa7] }, 1);

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

// Memory is addressed by a computed base and a fixed offset, and nothing has to be aligned.
const loader =
  <T extends Type>(type: T, opcode: Code) =>
  (base: Int, offset = 0): Expression<T> => ({ type, code: [codeOf(base), opcode, 0, unsigned(offset)] });
const storer =
  <Value extends Expression<Type> | number>(opcode: Code) =>
  (base: Int, offset: number, value: Value): Statement => ({
    effect: [codeOf(base), codeOf(value), opcode, 0, unsigned(offset)],
  });

export const loadByte = loader("i32", 0x2d);
export const loadPair = loader("i32", 0x2f);
export const load = loader("i32", 0x28);
export const loadLong = loader("i64", 0x29);
export const loadVector = loader("v128", simd(0x00));
export const storeByte = storer<Int>(0x3a);
export const storePair = storer<Int>(0x3b);
export const store = storer<Int>(0x36);
export const storeLong = storer<Long>(0x37);
export const storeVector = storer<Vector>(simd(0x0b));

const eachLane = (opcode: number) => operator<[Vector, Vector], "v128">("v128", simd(opcode));

/** Operators on sixteen bytes at once. A comparison gives 0xFF where it holds, and 0 elsewhere. */
export const lanes = {
  of: (bytes: readonly number[]): Vector => ({ type: "v128", code: [simd(0x0c), bytes.map((byte) => byte & 0xff)] }),
  all: operator<[Int], "v128">("v128", simd(0x0f)),
  /** The lanes of the first at the indexes in the second, or 0 for an index past 15. */
  lookUp: eachLane(0x0e),
  equal: eachLane(0x23),
  lessSigned: eachLane(0x25),
  and: eachLane(0x4e),
  andNot: eachLane(0x4f),
  or: eachLane(0x50),
  add: eachLane(0x6e),
  shiftRight: operator<[Vector, Int], "v128">("v128", simd(0x6d)),
  /** The top bit of each lane, the first lane's lowest. */
  bits: operator<[Vector], "i32">("i32", simd(0x64)),
};
