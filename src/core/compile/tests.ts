import type { CharSet } from "../grammar/char-set.ts";
import { ASCII, type Bytes, beyondAscii, leadBytes, listBytes, NOT_ASCII, oneByte, within } from "./bytes.ts";

/** Longer literals are compared in a loop. */
const UNROLLED_BYTES = 16;

/**
 * Writes the code that looks at the input. In it `b` is the bytes, `n` their length and `p` the
 * position. A grammar's text gets in only as numbers, or as an index into `constants`.
 */
export class Tests {
  readonly constants: unknown[] = [];
  readonly #names = new Map<unknown, string>();

  /** An expression: whether the next byte is one of these. `known` is what it is already known to be among. */
  next(bytes: Bytes, known?: Bytes): string {
    if (within(known, bytes)) return "true";
    return known === undefined ? `p < n && ${this.#among(bytes)}` : this.#among(bytes);
  }

  /** Statements that consume one character of the set, or else run `fail`. */
  one(set: CharSet, known: Bytes | undefined, fail: string): string {
    const kind = beyondAscii(set);
    const exact = kind !== "some" || within(known, ASCII);
    const test = exact
      ? this.next(leadBytes(set), known)
      : `p < n && has(${this.#constant(set, () => set)}, codePointAt(b, p))`;
    const advance = kind === "none" || within(known, ASCII) ? "p++;" : "p += b[p] < 128 ? 1 : widthOf(b[p]);";
    return test === "true" ? advance : `if (!(${test})) ${fail}\n${advance}`;
  }

  /** Statements that consume the longest run of the set's characters. */
  run(set: CharSet): string {
    const kind = beyondAscii(set);
    const plain = this.#among((leadBytes(set) & ASCII) | (kind === "all" ? NOT_ASCII : 0n));
    const loop = `while (p < n && ${plain}) p++;`;
    if (kind !== "some") return loop;
    const member = `p < n && has(${this.#constant(set, () => set)}, codePointAt(b, p))`;
    return `for (;;) {\n${loop}\nif (!(${member})) break;\np += widthOf(b[p]);\n}`;
  }

  /** Statements that consume these bytes, or else run `fail`. */
  literal(bytes: Uint8Array, known: Bytes | undefined, fail: string): string {
    const each = [...bytes]
      .map((byte, at) => `b[p + ${at}] === ${byte}`)
      .slice(within(known, oneByte(bytes[0])) ? 1 : 0);
    const same = bytes.length > UNROLLED_BYTES ? [`startsWith(b, p, ${this.#constant(bytes, () => bytes)})`] : each;
    return `if (!(${[`p + ${bytes.length} <= n`, ...same].join(" && ")})) ${fail}\np += ${bytes.length};`;
  }

  #among(bytes: Bytes): string {
    const members = listBytes(bytes);
    const [first, count] = [members[0], members.length];
    if (count === 0) return "false";
    if (count === 1) return `b[p] === ${first}`;
    if (members[count - 1] - first === count - 1) return `(b[p] - ${first}) >>> 0 < ${count}`;
    const table = this.#constant(bytes, () =>
      Uint8Array.from({ length: 256 }, (_, byte) => Number(members.includes(byte))),
    );
    return `${table}[b[p]] === 1`;
  }

  #constant(key: unknown, make: () => unknown): string {
    if (!this.#names.has(key)) this.#names.set(key, `k${this.constants.push(make()) - 1}`);
    return this.#names.get(key) as string;
  }
}
