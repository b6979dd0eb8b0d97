import { RE2JS, RE2JSException } from "re2js";
import { type CharSet, decode, has, sizeOf } from "../../../../core/index.ts";
import { Refusal, type Token, tokensOf, toRe2 } from "./translate.ts";

const MAX_LENGTH = 100_000;
/** Instructions in RE2's program. A byte of a cell can take that many steps. */
const MAX_SIZE = 100_000;

/** A `pattern`, or why there is none. It must match the whole cell. */
export function compilePattern(
  source: string,
  spend: (steps: number) => void,
): Pattern | { why: string; code: Refusal["code"] } {
  try {
    if (source.length > MAX_LENGTH) throw new Refusal(`is longer than ${MAX_LENGTH} characters`, "too_costly");
    const tokens = withoutOuterAnchors(tokensOf(source, spend));
    if (roughSize(tokens) > MAX_SIZE) throw new Refusal("repeats too much: use maxLength for a length", "too_costly");
    spend(50 * roughSize(tokens) + foldingSteps(tokens));
    return new Pattern(source, tokens);
  } catch (error) {
    if (error instanceof Refusal) return { why: error.message, code: error.code };
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace(/^error parsing regexp: |: `.*/gs, "");
    const limit = cause.includes("repeat count") ? " (counts go up to 1000: use maxLength for a length)" : "";
    return { why: `is not a regular expression: ${cause}${limit}`, code: "invalid_schema" };
  }
}

/** They add nothing to a match of the whole, and keep RE2 from its quickest engine. */
function withoutOuterAnchors(tokens: Token[]): Token[] {
  const repeated = typeof tokens[1] === "string" && /^[*+?{]/.test(tokens[1]);
  return tokens.slice(tokens[0] === "^" && !repeated ? 1 : 0, tokens.at(-1) === "$" ? -1 : undefined);
}

/** To ignore letter case, RE2 goes through a set one character at a time, up to the last that has a case. */
function foldingSteps(tokens: readonly Token[]): number {
  if (!tokens.some((token) => typeof token === "string" && /^\(\?.*i/.test(token))) return 0;
  return tokens.reduce((sum, token) => sum + (typeof token === "string" ? 0 : Math.min(sizeOf(token), 0x20000)), 0);
}

/** The size of the program with its counts written out, known before it is built. */
function roughSize(tokens: readonly Token[]): number {
  const open = [0];
  let last = 0;
  for (const token of tokens) {
    const syntax = typeof token === "string" ? token : "";
    if (syntax.startsWith("(") && syntax.endsWith(":")) open.push(0);
    const times = syntax.startsWith("{") ? Math.min(Math.max(...(syntax.match(/\d+/g) ?? []).map(Number)), 1000) : 0;
    last = syntax === ")" && open.length > 1 ? (open.pop() as number) : times > 0 ? last * times : 1;
    open[open.length - 1] += last;
  }
  return open.reduce((sum, size) => sum + size);
}

const [UNKNOWN, MATCHES, FAILS] = [0, 1, 2];
/** Integers in a pattern's tree of shapes: 256 KiB. */
const MAX_TREE = 2 ** 16;

/**
 * RE2 decides, and its answers are remembered by shape. Characters that no part of the pattern tells apart are of one
 * kind, and a cell's shape is the kinds of its characters. Under `[0-9]{5}` all postcodes have one shape, so after the
 * first each costs a walk of five steps down a tree.
 */
export class Pattern {
  readonly source: string;
  readonly size: number;
  readonly #expression: RE2JS;
  /** For each ASCII character, its kind, from 1. */
  readonly #kinds = new Uint8Array(128);
  /** A node is its answer, and then a child for each kind. */
  readonly #width: number;
  #tree: Int32Array;
  #used: number;

  constructor(source: string, tokens: readonly Token[]) {
    this.source = source;
    this.#expression = RE2JS.compile(tokens.map(toRe2).join(""));
    this.size = this.#expression.programSize();

    const sets = tokens.filter((token): token is CharSet => typeof token !== "string");
    // Flags and \b look at more than the sets do.
    const opaque = tokens.some((token) => typeof token === "string" && /^(\\|\(\?[a-z-])/.test(token));
    const kinds = new Map<string, number>();
    for (let byte = 0; byte < 128; byte++) {
      const signature = opaque || byte === 0x0a ? `#${byte}` : sets.map((set) => Number(has(set, byte))).join("");
      if (!kinds.has(signature)) kinds.set(signature, kinds.size + 1);
      this.#kinds[byte] = kinds.get(signature) as number;
    }
    this.#used = this.#width = kinds.size + 1;
    this.#tree = new Int32Array(this.#width);
  }

  matches(text: Uint8Array, start: number, end: number): boolean {
    let node = 0;
    for (let at = start; at < end && node >= 0; at++) {
      const branch = node + (text[at] < 128 ? this.#kinds[text[at]] : 0);
      node = branch === node ? -1 : this.#tree[branch] || this.#grow(branch);
    }
    if (node >= 0 && this.#tree[node] !== UNKNOWN) return this.#tree[node] === MATCHES;
    const matches = this.#expression.testExact(decode(text, start, end));
    if (node >= 0) this.#tree[node] = matches ? MATCHES : FAILS;
    return matches;
  }

  /** A new node on this branch, or -1 if the tree is full. */
  #grow(branch: number): number {
    const node = this.#used;
    if (node + this.#width > MAX_TREE) return -1;
    this.#used += this.#width;
    if (this.#used > this.#tree.length) {
      const old = this.#tree;
      this.#tree = new Int32Array(Math.min(2 * this.#used, MAX_TREE));
      this.#tree.set(old);
    }
    this.#tree[branch] = node;
    return node;
  }
}
