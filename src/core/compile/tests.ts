import type { CharSet } from "../grammar/char-set.ts";
import { ASCII, type Bytes, CONTINUATIONS, LEADS, leadBytes, listBytes, oneByte, sureBytes, within } from "./bytes.ts";
import { byWord, stopsInWord } from "./words.ts";

/** Longer literals are compared in a loop. */
const UNROLLED_BYTES = 16;
const FEW = 8;

/**
 * Writes the code that looks at the input. In it `b` is the bytes, `v` their view, `n` their length and `p` the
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
    const test = this.#member(set, known);
    const advance = within(leadBytes(set) & (known ?? -1n), ASCII) ? "p++;" : "p += b[p] < 128 ? 1 : widthOf(b[p]);";
    return test === "true" ? advance : `if (!(${test})) ${fail}\n${advance}`;
  }

  /** Statements that consume the longest run of the set's characters. */
  run(set: CharSet): string {
    // The quick loops take every character beyond ASCII, or none.
    const sure = within(LEADS & ~ASCII, sureBytes(set)) ? sureBytes(set) : sureBytes(set) & ASCII;
    const byByte = `while (p < n && ${this.#among(within(sure, ASCII) ? sure : sure | CONTINUATIONS)}) p++;`;
    const stops = stopsInWord(sure);
    // A run of one of few characters, such as white space, is usually empty.
    const start = listBytes(sure).length <= FEW ? `if (${this.next(sure)}) ` : "";
    const quick = stops === undefined ? byByte : `${start}run: {\n${byWord(stops)}\n${byByte}\n}`;
    const others = leadBytes(set) & ~sure;
    if (others === 0n) return quick;
    return `for (;;) {\n${quick}\nif (!(${this.next(others)} && ${this.#decoded(set)})) break;\np += widthOf(b[p]);\n}`;
  }

  #member(set: CharSet, known: Bytes | undefined): string {
    const sure = sureBytes(set);
    const doubtful = leadBytes(set) & ~sure & (known ?? -1n);
    const quick = this.next(sure, known);
    return doubtful === 0n ? quick : `(${quick}) || (${this.next(doubtful, known)} && ${this.#decoded(set)})`;
  }

  #decoded(set: CharSet): string {
    return `has(${this.#constant(set, () => set)}, codePointAt(b, p))`;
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
